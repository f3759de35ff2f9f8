using Telemetry.Detection.Logic;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Plants;

/// <summary>
/// Follows a switch's points, and measures every throw. A throw dates from leaving one position and is known on reaching the
/// other; losing and regaining the same position is no throw.
/// </summary>
internal sealed class SwitchMachine : Watch
{
    private readonly Fact _normal;
    private readonly Fact _reverse;
    private readonly long _settle;
    private readonly Measurement _meter;
    private Lie _lie;
    private Lie _left;
    private long _leftAt;
    private bool _movedWhileLocked;

    public SwitchMachine(Plant plant, Switch points) : base(plant)
    {
        _normal = plant.Indicates(points, Position.Normal);
        _reverse = plant.Indicates(points, Position.Reverse);
        _settle = points.Site.Timing.Settle;
        _meter = plant.Meter(points.Site, null, points);
        HasLock = points.Unlocked is not null;
        InHand = plant.IsKnownTrue(points.Hand);
        Unlocked = points.Unlocked is { } unlocked ? UnknownInHand(plant.Is(unlocked)) : !plant.Circuit.Always;
        Between = !_normal & !_reverse;
        Moved = plant.Circuit.Input(Truth.False);
        ReleasedByThrow = plant.Circuit.Input(Truth.False);
        Listen(_normal, _reverse, Unlocked);
    }

    /// <summary>Told of each throw as it ends: when it began, and the position reached. Not of one made in hand.</summary>
    public event Action<long, Position>? Thrown;

    private enum Lie { Unknown, Normal, Reverse, Between }

    /// <summary>A dual-control switch is being worked by hand, so its locking and timing are not judged.</summary>
    public Fact InHand { get; }

    /// <summary>It indicates neither position, or both.</summary>
    public Fact Between { get; }

    /// <summary>Never true where no lock relay is recorded.</summary>
    public Fact Unlocked { get; }

    /// <summary>Pulses when the points leave a position, which may prove to be a throw.</summary>
    public Fact Moved { get; }

    /// <summary>Pulses once the move at <see cref="MovedAt"/> is known to be a throw that no unlocking accounts for.</summary>
    public Fact ReleasedByThrow { get; }

    public long MovedAt { get; private set; } = Times.Never;

    private bool HasLock { get; }

    public Fact UnknownInHand(Fact fact) => (fact & !InHand) | (InHand & Plant.Circuit.Unknowable);

    public override void Update()
    {
        if (!Unlocked.IsFalse && Unlocked.Since <= MovedAt + _settle) _movedWhileLocked = false;

        var lie = _normal.IsTrue
            ? Lie.Normal
            : _reverse.IsTrue ? Lie.Reverse : _normal.IsFalse && _reverse.IsFalse ? Lie.Between : Lie.Unknown;
        if (lie == _lie) return;
        if (lie != Lie.Unknown && _lie is Lie.Normal or Lie.Reverse) Leave();
        if (lie is Lie.Normal or Lie.Reverse && _left != Lie.Unknown && _left != lie) Arrive(lie);
        if (lie != Lie.Between) _left = Lie.Unknown;
        _lie = lie;
    }

    protected override void SerializeOwn(StateSerializer state) =>
        MovedAt = state.Field(ref _lie).Field(ref _left).Field(ref _leftAt).Field(ref _movedWhileLocked).Exchange(MovedAt);

    protected override void OnAlarm()
    {
        if (_movedWhileLocked) Plant.Circuit.Pulse(ReleasedByThrow);
    }

    private void Leave()
    {
        (_left, _leftAt) = (_lie, Now);
        // A throw still waiting on its lock relay keeps its place: the first of two is the release.
        if (AlarmIsSet) return;
        MovedAt = Now;
        _movedWhileLocked = (!Unlocked).HasStoodSince(Now - _settle);
        Plant.Circuit.Pulse(Moved);
    }

    private void Arrive(Lie lie)
    {
        if (InHand.AtAnyTimeSince(_leftAt) == Truth.True) return;
        Thrown?.Invoke(_leftAt, lie == Lie.Normal ? Position.Normal : Position.Reverse);
        var kind = lie == Lie.Normal ? MeasurementKind.ThrowToNormal : MeasurementKind.ThrowToReverse;
        Plant.Measure(_meter with { Time = _leftAt, Kind = kind, Measured = Now - _leftAt });
        if (_leftAt != MovedAt) return;
        if (HasLock && Now <= MovedAt + _settle) WakeAfter(MovedAt + _settle);
        else OnAlarm();
    }
}
