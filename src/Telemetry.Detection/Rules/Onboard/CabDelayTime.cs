using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Onboard;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Rules.Onboard;

/// <summary>
/// cab.delay-time (236.504, .563): under train control or train stop, moving, a downgrade gets neither acknowledgment nor a
/// penalty application within the delay time. With no cab signal, the alarm's sounding is the downgrade. It ends when one comes,
/// or the train stops. A downgrade that is over within the delay time needs neither, unless the apparatus latches.
/// </summary>
internal sealed class CabDelayTime : Unanswered
{
    private readonly Apparatus _on;
    private readonly Fact _downgraded;
    private readonly Fact _answered;
    private readonly Fact _unanswered;
    private readonly List<(FindingHandle Finding, long Start)> _open = [];

    private CabDelayTime(Apparatus on, Fact answered, Fact unanswered) : base(on.Plant, unanswered, on.Fleet.DelayTime)
    {
        (_on, _answered, _unanswered) = (on, answered, unanswered);
        ListenForCalls(_downgraded = on.HasCabSignal ? on.Downgraded : on.Audible.On);
    }

    private string Cause => _on.HasCabSignal ? "its cab signal dropped" : "its alarm sounded";

    private CabChannel[] Grounds => [_on.HasCabSignal ? _on.Cab : _on.Audible, _on.Acknowledge, _on.Penalty, _on.Speed];

    public static void Watch(Apparatus on)
    {
        var answered = on.Acknowledge.On | on.Penalty.On;
        if (on.Fleet.System != OnboardSystem.CabSignal) _ = new CabDelayTime(on, answered, on.CutIn & on.Moving & !answered);
    }

    public override void Update()
    {
        base.Update();
        if (_open.Count > 0 && !_unanswered.IsTrue) End();
    }

    public override bool TakeOver(Finding open)
    {
        if (open.Rule != Rule.CabDelayTime || !_unanswered.IsTrue) return false;
        _open.Add((Plant.Ledger.Reopen(open, this, timed: true, Grounds), open.Start));
        return true;
    }

    protected override void SerializeOwn(StateSerializer state) => base.SerializeOwn(state.List(_open));

    protected override bool IsCalled() => _on.HasCabSignal ? _downgraded.JustChanged : _downgraded.Rose;

    protected override bool IsStillCalled(long calledAt) => _on.NeedsAnswer(calledAt);

    protected override void Overdue(long calledAt)
    {
        var limit = _on.Fleet.DelayTime;
        var summary = $"ran on for more than {Times.Spoken(limit)} after {Cause}, with no acknowledgment and no penalty application.";
        var claim = _on.Claim(Rule.CabDelayTime, calledAt, summary, Grounds);
        _open.Add((Raise(claim with { Basis = "0504-02", Timed = true, Limit = limit }), calledAt));
    }

    private void End()
    {
        foreach (var (finding, start) in _open)
        {
            var summary = $"Locomotive {_on.Unit} had no acknowledgment or penalty application until {Times.Spoken(Now - start)} "
                + $"after {Cause}; the brakes must apply within {Times.Spoken(_on.Fleet.DelayTime)}.";
            if (_answered.IsTrue) Plant.Ledger.Reclassify(finding, "0563-01", summary);
            var handle = finding;
            Plant.Ledger.End(ref handle, _unanswered.Since);
        }

        _open.Clear();
    }
}
