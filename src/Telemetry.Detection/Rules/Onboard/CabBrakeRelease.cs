using Telemetry.Detection.Logic;
using Telemetry.Detection.Onboard;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.Onboard;

/// <summary>
/// cab.brake-release (236.506): a penalty application ends above the cab signal's speed (train control) or while moving (train
/// stop), with the cab signal no better than when it began.
/// </summary>
internal sealed class CabBrakeRelease : Watch
{
    private readonly Apparatus _on;
    private readonly Fact _penalty;
    private (long At, int Aspect)? _applied;

    private CabBrakeRelease(Apparatus on) : base(on.Plant)
    {
        (_on, _penalty) = (on, on.Penalty.On);
        on.FollowWhile(() => _applied is not null);
        Listen(_penalty);
    }

    public static void Watch(Apparatus on)
    {
        if (on.Fleet.System != OnboardSystem.CabSignal) _ = new CabBrakeRelease(on);
    }

    public override void Update()
    {
        if (_penalty.Fell && _applied is var (at, aspect) && _on.CutIn.IsTrue) Judge(at, _on.AspectAt(aspect));

        // With no cab signal there is nothing that could have got better, so it does not matter when the application began.
        _applied = _penalty.Rose || (_penalty.IsTrue && !_on.HasCabSignal) ? (Now, _on.ShownIndex) : null;
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _applied);

    private void Judge(long appliedAt, Aspect? atFirst)
    {
        if (_on.HasCabSignal && (atFirst is null || _on.Shown?.IsBetterThan(atFirst) != false)) return;
        var control = _on.Fleet.System == OnboardSystem.TrainControl;
        var (speed, limit) = (_on.Speed.Number, control ? _on.CabMph : 0);
        if (Gauge.Exceeds(speed, limit) != true) return;

        var summary = $"was released from a penalty application at {speed!.Value.Spoken()} mph, "
            + (control ? $"with cab signal {_on.Shown!.Name} allowing {limit!.Value.Spoken()} mph." : "before it had stopped.");
        Raise(_on.Claim(Rule.CabBrakeRelease, Now, summary, _on.Cab, _on.Speed, _on.Penalty) with
        {
            Basis = control ? "0506-02" : "0506-01",
            End = Now,
            Reading = (speed.Value, limit!.Value, "mph"),
            CausedAt = appliedAt,
            EvidenceFrom = appliedAt,
        });
    }
}
