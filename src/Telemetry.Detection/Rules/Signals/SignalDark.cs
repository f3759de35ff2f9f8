using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.Signals;

/// <summary>
/// signal.dark: no lamp is proved, or a proceed aspect is intended and none of the signal's aspects is proved, and that holds. An
/// approach-lit signal is judged only while a train approaches, and none while its site has no power.
/// </summary>
internal static class SignalDark
{
    public static void Watch(Plant plant, Signal signal)
    {
        if (signal.Lit is null && signal.Intended.Count == 0) return;
        var dark = signal.Lit is { } lit
            ? !plant.Is(lit)
            : plant.BetterThan(Aspect.Stop, signal.Intended) & !plant.Circuit.Any(signal.Aspects.Facts(entry => plant.Is(entry.When)));
        var approach = signal.ApproachLit ? signal.Approach.Take(1).ToList() : [];
        var wanted = signal.ApproachLit ? plant.AnyOccupied(approach) : plant.Circuit.Always;
        wanted &= !plant.Dead(signal.Site);
        Holds.LongerThan(signal.Site.Timing.Settle, plant, dark & wanted, start => new Claim(Rule.SignalDark, signal, start,
            $"Signal {signal.Located()} proved no lamp when one should have been lit, so crews may find it dark.").Citing(approach));
    }
}
