using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Onboard;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.Onboard;

/// <summary>
/// false-proceed.cab (236.512, .514): after a signal is passed, the cab signal stays better than restricting, and than the best
/// that signal showed in the settle before, for the whole of propagation. It ends when that is no longer so, or at the next signal.
/// </summary>
internal sealed class FalseProceedCab : Watch
{
    private readonly Apparatus _on;
    private readonly Passing _passing;
    private readonly Fact _better;
    private FindingHandle _finding;

    private FalseProceedCab(Apparatus on, Passing passing) : base(on.Plant)
    {
        (_on, _passing) = (on, passing);
        _better = on.CutIn & Gauge.Of(Plant, IsBetter, on.Cab.Changed, passing.Passed);
        Listen(_better, passing.Passed);
    }

    public static void Watch(Apparatus on, Passing passing)
    {
        if (on.HasCabSignal) _ = new FalseProceedCab(on, passing);
    }

    public override void Update()
    {
        if (_passing.Passed.JustChanged || !_better.IsTrue)
        {
            CancelAlarm();
            Plant.Ledger.End(ref _finding, _better.IsTrue ? Now : _better.Since);
        }

        // The cab signal and the passing may be two frames of one moment.
        if (_better.IsTrue && _passing.At == Now) WakeAfter(Now + _passing.Signal.Site.Timing.Propagation);
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _finding);

    protected override void OnAlarm()
    {
        if (!_passing.IsGenuine) return;
        var (signal, wayside) = (_passing.Signal, _passing.Aspect!);
        var (basis, why) = (wayside.Kind > AspectKind.Restricting ? BlockCondition.None : _passing.Condition) switch
        {
            BlockCondition.Occupied => ("0512-01", " into an occupied block"),
            BlockCondition.SwitchOpen => ("0512-02", " into a block with a switch open"),
            BlockCondition.DerailOff => ("0512-03", " into a block with a derail out of position"),
            BlockCondition.TrackRelayDown => ("0512-04", " into a block with a track relay down"),
            _ => ("0514-01", ""),
        };
        var summary = $"kept cab signal {_on.Shown!.Name} after passing signal {signal.Located()} at {wayside.Name}{why}.";
        var claim = _on.Claim(Rule.FalseProceedCab, _passing.At, summary, _on.Cab);
        _finding = Raise(_passing.Cite(claim with { Basis = basis, Timed = true, Limit = signal.Site.Timing.Propagation }));
    }

    private bool? IsBetter() => (_on.Shown, _passing.Aspect) is ({ Kind: not AspectKind.Proceed } cab, { } wayside)
        ? cab.Kind > AspectKind.Restricting && cab.IsBetterThan(wayside) == true
        : null;
}
