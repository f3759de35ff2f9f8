using Telemetry.Detection.Onboard;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.Onboard;

/// <summary>
/// cab.cut-out-speed (236.567): cut out, and for more than 60 s above 40 mph; or 20 where there are no block signals, or 79 under
/// an absolute block.
/// </summary>
internal static class CabCutOutSpeed
{
    private const double Restricted = 20;
    private const double Medium = 40;
    private const double Most = 79;

    public static void Watch(Apparatus on)
    {
        var absolute = on.AbsoluteBlock.InUse;
        var over = on.Over(Most) | (!absolute & (on.Over(Medium) | (!on.Signaled & on.Over(Restricted))));
        Holds.LongerThan(Apparatus.SlowingTime, on.Plant, on.InCharge & on.CutOut.InUse & over, start =>
        {
            var (limit, basis, where) = !absolute.IsFalse ? (Most, "0567-06", "even under an absolute block")
                : on.Signaled.IsTrue ? (Medium, "0567-02", "with no absolute block")
                : (Restricted, "0567-01", "with no block signals");
            var speed = on.Speed.Number!.Value;
            var summary = $"ran at {speed.Spoken()} mph with its apparatus cut out; the limit is {limit.Spoken()} mph {where}.";
            var claim = on.Claim(Rule.CabCutOutSpeed, start, summary, on.Speed, on.AbsoluteBlock);
            return claim with { Basis = basis, Reading = (speed, limit, "mph") };
        });
    }
}
