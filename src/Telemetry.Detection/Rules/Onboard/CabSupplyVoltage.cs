using Telemetry.Detection.Onboard;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.Onboard;

/// <summary>cab.supply-voltage (236.551): the supply is more than 10% from its rating, and that holds.</summary>
internal static class CabSupplyVoltage
{
    public static void Watch(Apparatus on)
    {
        if (on.Fleet.RatedVolts is not { } rated) return;
        var wrong = Gauge.Of(
            on.Plant, () => on.Volts.Number is { } volts ? Gauge.Exceeds(Math.Abs(volts - rated), rated / 10) : null, on.Volts.Changed);
        Holds.LongerThan(on.Timing.Settle, on.Plant, on.InCharge & wrong, start =>
        {
            var volts = on.Volts.Number!.Value;
            var (basis, side, limit) = volts > rated ? ("0551-01", "above", rated * 1.1) : ("0551-02", "below", rated * 0.9);
            var summary = $"fed its apparatus {volts.Spoken()} V, more than 10% {side} the rated {rated.Spoken()} V.";
            var claim = on.Claim(Rule.CabSupplyVoltage, start, summary, on.Volts);
            return claim with { Basis = basis, Reading = (volts, Math.Round(limit, 6), "V") };
        });
    }
}
