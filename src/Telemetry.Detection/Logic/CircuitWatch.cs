using Telemetry.Detection.Findings;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Logic;

/// <summary>What a circuit updates when a fact that it listens to changes. It remembers something, and has one alarm.</summary>
internal abstract class CircuitWatch(Circuit circuit)
{
    private const long Unset = long.MaxValue;

    public int Index { get; private set; } = -1;

    public long Alarm { get; private set; } = Unset;

    protected long Now => circuit.Now;

    protected bool AlarmIsSet => Alarm != Unset;

    public virtual void Update()
    {
    }

    /// <summary>A finding of this watch rested on a stretch that turned out to be unknown.</summary>
    public virtual void Withdrawn(FindingHandle finding)
    {
    }

    /// <summary>Adds to a checkpoint what it has learned over longer than the last readings show.</summary>
    public virtual void Remember(Dictionary<string, long[]> learned)
    {
    }

    /// <summary>Takes back what <see cref="Remember"/> wrote, in this release or an earlier one.</summary>
    public virtual void Recall(IReadOnlyDictionary<string, long[]> learned)
    {
    }

    /// <summary>Follows on an open finding of its own, which the last readings were not enough to raise again.</summary>
    /// <returns>Whether it has done so.</returns>
    public virtual bool TakeOver(Finding open) => false;

    /// <summary>For an earlier watch to say that there is now something to follow, from this very step.</summary>
    public void Rouse()
    {
        StayAlert(true);
        circuit.Wake(this);
    }

    public void Ring()
    {
        Alarm = Unset;
        OnAlarm();
    }

    public void Serialize(StateSerializer state)
    {
        Alarm = state.Exchange(Alarm);
        if (state.Restoring && AlarmIsSet) circuit.Schedule(this);
        SerializeOwn(state);
    }

    /// <summary>Names every field that changes after wiring.</summary>
    protected abstract void SerializeOwn(StateSerializer state);

    protected virtual void OnAlarm()
    {
    }

    /// <summary>Call this last in the constructor: every fact made before it is up to date by the time of <see cref="Update"/>.</summary>
    protected void Listen(params ReadOnlySpan<Fact> facts) => Listen(Cue.Any, facts);

    /// <summary>The same, for facts that matter only when they become true.</summary>
    protected void ListenForRise(params ReadOnlySpan<Fact> facts) => Listen(Cue.True, facts);

    /// <summary>The same, for facts that matter only while the watch is following something. See <see cref="StayAlert"/>.</summary>
    protected void ListenWhileAlert(params ReadOnlySpan<Fact> facts) => Listen(Cue.WhileAlert, facts);

    protected void StayAlert(bool alert) => circuit.Alert(this, alert);

    /// <summary>Rings once everything up to and including <paramref name="time"/> is known: "more than" in a rule's words.</summary>
    protected void WakeAfter(long time)
    {
        var alarm = Math.Max(time + 1, Now);
        if (alarm == Alarm || alarm >= Times.End) return;
        Alarm = alarm;
        circuit.Schedule(this);
    }

    /// <summary>The same, unless the alarm is set for sooner. For a watch that waits on several things.</summary>
    protected void WakeNoLaterThan(long time)
    {
        if (time + 1 < Alarm) WakeAfter(time);
    }

    protected void CancelAlarm() => Alarm = Unset;

    private void Listen(Cue cue, ReadOnlySpan<Fact> facts)
    {
        if (Index < 0) Index = circuit.Attach(this);
        foreach (var fact in facts) circuit.Listen(Index, fact, cue);
    }
}
