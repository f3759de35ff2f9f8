using Telemetry.Detection.Onboard;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.Onboard;

/// <summary>
/// cab.overspeed (236.501, .503): under train control, more than 3 mph over the cab signal's speed for more than the delay time,
/// with no penalty application and no suppression.
/// </summary>
internal static class CabOverspeed
{
    public static void Watch(Apparatus on)
    {
        if (on.Fleet.System != OnboardSystem.TrainControl) return;
        var over = Gauge.Of(
            on.Plant, () => Gauge.Exceeds(on.Speed.Number, on.CabMph + Apparatus.SpeedTolerance), on.Speed.Changed, on.Cab.Changed);
        Holds.LongerThan(on.Fleet.DelayTime, on.Plant, on.CutIn & over & !on.Penalty.On & !on.Suppression.InUse, start =>
        {
            var (speed, shown) = (on.Speed.Number!.Value, on.Shown!);
            var summary = $"ran at {speed.Spoken()} mph under cab signal {shown.Name} ({shown.Mph.Spoken()} mph), "
                + "and train control did not apply the brakes.";
            var claim = on.Claim(Rule.CabOverspeed, start, summary, on.Cab, on.Speed, on.Penalty, on.Suppression);
            return claim with { Reading = (speed, shown.Mph + Apparatus.SpeedTolerance, "mph") };
        });
    }
}
