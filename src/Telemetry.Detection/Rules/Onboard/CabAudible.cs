using Telemetry.Detection.Onboard;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.Onboard;

/// <summary>cab.audible (236.513): a downgrade gets neither alarm nor acknowledgment within settle, and is not over by then.</summary>
internal sealed class CabAudible : Unanswered
{
    private readonly Apparatus _on;

    private CabAudible(Apparatus on) : base(on.Plant, on.CutIn & !on.Audible.On & !on.Acknowledge.InUse, on.Timing.Settle)
    {
        _on = on;
        ListenForCalls(on.Downgraded);
    }

    public static void Watch(Apparatus on) => _ = new CabAudible(on);

    protected override bool IsCalled() => _on.Downgraded.JustChanged;

    protected override bool IsStillCalled(long calledAt) => _on.NeedsAnswer(calledAt);

    protected override void Overdue(long calledAt)
    {
        var summary = "sounded no alarm when its cab signal became more restrictive.";
        var claim = _on.Claim(Rule.CabAudible, calledAt, summary, _on.Cab, _on.Audible, _on.Acknowledge);
        Raise(claim with { End = calledAt, Limit = _on.Timing.Settle });
    }
}
