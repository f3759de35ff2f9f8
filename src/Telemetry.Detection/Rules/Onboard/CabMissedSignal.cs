using Telemetry.Detection.Logic;
using Telemetry.Detection.Onboard;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.Onboard;

/// <summary>
/// cab.missed-signal (236.502): an intermittent train stop passes a signal at approach or worse, and there is no alarm,
/// acknowledgment or penalty application from settle before until the delay time after.
/// </summary>
internal sealed class CabMissedSignal : Unanswered
{
    private readonly Apparatus _on;
    private readonly Passing _passing;
    private readonly Fact _responded;

    private CabMissedSignal(Apparatus on, Passing passing, Fact responded) : base(on.Plant, on.CutIn & !responded, on.Fleet.DelayTime)
    {
        (_on, _passing, _responded) = (on, passing, responded);
        ListenForCalls(passing.Passed);
    }

    public static void Watch(Apparatus on, Passing passing)
    {
        if (on.IsIntermittent) _ = new CabMissedSignal(on, passing, on.Audible.InUse | on.Acknowledge.On | on.Penalty.On);
    }

    protected override bool IsCalled() => _passing.Passed.JustChanged && _passing.Aspect is { Kind: <= AspectKind.Approach }
        && _responded.AtAnyTimeSince(Now - _on.Timing.Settle) == Truth.False;

    protected override void Overdue(long calledAt)
    {
        if (_passing.At != calledAt || !_passing.IsGenuine) return;
        var summary = $"passed signal {_passing.Signal.Located()} at {_passing.Aspect!.Name}, and its train stop did not respond.";
        var claim = _on.Claim(Rule.CabMissedSignal, calledAt, summary, _on.Audible, _on.Acknowledge, _on.Penalty);
        Raise(_passing.Cite(claim with { End = calledAt, Limit = _on.Fleet.DelayTime }));
    }
}
