using Telemetry.Detection.Onboard;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.Onboard;

/// <summary>cab.acknowledge-time (236.564): an intermittent train stop is held acknowledged for more than 30 s with no penalty.</summary>
internal static class CabAcknowledgeTime
{
    private const long Longest = 30 * Times.Second;

    public static void Watch(Apparatus on)
    {
        if (!on.IsIntermittent) return;
        Holds.LongerThan(Longest, on.Plant, on.CutIn & on.Acknowledge.On & !on.Penalty.On, start => on.Claim(
            Rule.CabAcknowledgeTime, start, $"was held acknowledged for more than {Times.Spoken(Longest)}, and the brakes did not apply.",
            on.Acknowledge, on.Penalty));
    }
}
