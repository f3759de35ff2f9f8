namespace Telemetry.Detection;

/// <summary>A part of a rule that remembers something. It is updated when a fact that it listens to changes, and has one alarm.</summary>
internal abstract class Watch(Plant plant)
{
    private const long Unset = long.MaxValue;

    private readonly Circuit _circuit = plant.Circuit;

    public int Index { get; private set; }

    public long Alarm { get; private set; } = Unset;

    protected Plant Plant { get; } = plant;

    protected long Now => _circuit.Now;

    protected bool AlarmIsSet => Alarm != Unset;

    public virtual void Update()
    {
    }

    /// <summary>A finding of this watch rested on a stretch that turned out to be unknown.</summary>
    public virtual void Withdrawn(FindingHandle finding)
    {
    }

    public void Ring()
    {
        Alarm = Unset;
        OnAlarm();
    }

    public void Keep(Keeper keeper)
    {
        Alarm = keeper.Kept(Alarm);
        if (keeper.Restoring && AlarmIsSet) _circuit.Schedule(this);
        KeepOwn(keeper);
    }

    /// <summary>Names every field that changes after wiring.</summary>
    protected abstract void KeepOwn(Keeper keeper);

    protected virtual void OnAlarm()
    {
    }

    /// <summary>Call this last in the constructor: every fact made before it is up to date by the time of <see cref="Update"/>.</summary>
    protected void Listen(params IEnumerable<Fact> facts) => Index = _circuit.Attach(this, facts);

    /// <summary>Rings once everything up to and including <paramref name="time"/> is known: "more than" in a rule's words.</summary>
    protected void WakeAfter(long time)
    {
        var alarm = Math.Max(time + 1, Now);
        if (alarm == Alarm || alarm >= Times.End) return;
        Alarm = alarm;
        _circuit.Schedule(this);
    }

    protected void CancelAlarm() => Alarm = Unset;

    protected FindingHandle Raise(Claim claim) => Plant.Ledger.Raise(claim, this);
}
