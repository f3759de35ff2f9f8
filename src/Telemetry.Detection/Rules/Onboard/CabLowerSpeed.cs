using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Onboard;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.Onboard;

/// <summary>
/// cab.lower-speed (236.568): once propagation has passed, the cab signal allows another speed than the signal just passed did,
/// and for more than 60 s the train runs more than 3 mph over the lower, with no braking. A later change of the cab signal
/// governs. Where train control enforces the lower speed, cab.overspeed judges it.
/// </summary>
internal sealed class CabLowerSpeed : Watch
{
    private readonly Apparatus _on;
    private readonly Passing _passing;
    private readonly Fact _differ;

    private CabLowerSpeed(Apparatus on, Passing passing) : base(on.Plant)
    {
        (_on, _passing, _differ) = (on, passing, on.Plant.Circuit.Input(Truth.False));
        on.FollowWhile(() => _differ.IsTrue);
        Listen(passing.Passed, on.Cab.Changed);
    }

    /// <summary>A signal at stop can be passed only at restricted speed.</summary>
    private double? WaysideMph =>
        _passing.Aspect is { Kind: AspectKind.Stop } ? _on.Fleet.Aspects["restricting"].Mph : _passing.Aspect?.Mph;

    private double? Lower => (WaysideMph, _on.CabMph) is ({ } wayside, { } cab) ? Math.Min(wayside, cab) : null;

    public static void Watch(Apparatus on, Passing passing)
    {
        if (!on.HasCabSignal) return;
        var rule = new CabLowerSpeed(on, passing);
        var over = Gauge.Of(
            on.Plant, () => Gauge.Exceeds(on.Speed.Number, rule.Lower + Apparatus.SpeedTolerance), on.Speed.Changed, rule._differ);
        var coasting = on.CutIn & !on.Penalty.InUse & !on.Suppression.InUse;
        Holds.LongerThan(Apparatus.SlowingTime, on.Plant, rule._differ & over & coasting, rule.Describe);
    }

    public override void Update()
    {
        Plant.Circuit.Drive(_differ, _on.Shown is null ? Truth.Unknown : Truth.False);
        if (!_passing.Passed.JustChanged) return;
        if (_passing.Aspect is null) CancelAlarm();
        else WakeAfter(Now + _passing.Signal.Site.Timing.Propagation);
    }

    protected override void SerializeOwn(StateSerializer state)
    {
    }

    protected override void OnAlarm()
    {
        var enforced = _on.Fleet.System == OnboardSystem.TrainControl;
        if (_passing.IsGenuine && (WaysideMph < _on.CabMph || (WaysideMph > _on.CabMph && !enforced)))
            Plant.Circuit.Drive(_differ, Truth.True);
    }

    private Claim Describe(long start)
    {
        var (speed, lower) = (_on.Speed.Number!.Value, Lower!.Value);
        var summary = $"ran at {speed.Spoken()} mph with cab signal {_on.Shown!.Name} after passing signal {_passing.Signal.Located()} "
            + $"at {_passing.Aspect!.Name}; the lower of the two allows {lower.Spoken()} mph.";
        var since = start == _differ.Since ? _passing.At : start;
        var claim = _on.Claim(Rule.CabLowerSpeed, since, summary, _on.Cab, _on.Speed, _on.Penalty, _on.Suppression);
        return _passing.Cite(claim with { Reading = (speed, lower + Apparatus.SpeedTolerance, "mph") });
    }
}
