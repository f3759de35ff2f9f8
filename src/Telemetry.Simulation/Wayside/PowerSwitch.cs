using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Wayside;

/// <summary>A switch or derail worked by a machine. Its lock relay is up only while no train and no route holds its track.</summary>
internal sealed class PowerSwitch : Switch
{
    private const long RestTime = 3 * Second;

    private readonly Alarm? _restore;

    public PowerSwitch(Track track, string id, bool isDerail = false)
        : base(track, id, relayPrefix: id, lockRelay: $"{id}LR")
    {
        StrokeTime = Site.Dice.Between(3_500, 5_500);
        _restore = isDerail ? new Alarm(Site.Clock, Restore) : null;
        track.Changed += Update;
        Normal.Changed += UpdateRoutes;
        Reverse.Changed += UpdateRoutes;
    }

    public long StrokeTime { get; }

    /// <summary>The other end of its crossover. The two are thrown and locked together.</summary>
    public PowerSwitch? Mate { get; private set; }

    /// <summary>Itself, and its mate if it has one.</summary>
    public PowerSwitch[] Ends => Mate is null ? [this] : [this, Mate];

    /// <summary>Up while the dispatcher has blocked it where it lies.</summary>
    public Relay? Blocked { get; set; }

    /// <summary>Up while the selector lever of a dual-control machine is in hand.</summary>
    public Relay? Hand { get; set; }

    /// <summary>A defect: this much longer for each stroke.</summary>
    public long Drag { get; set; }

    public bool IsAvailable => Unlocked.HasBeenUpFor(RestTime) && Indicates(Position);

    private bool IsTrackReleased => Track.IsProvenClear && Track.LockedBy is null or { State: RouteState.Lining };

    public static void Pair(PowerSwitch one, PowerSwitch other)
    {
        (one.Mate, other.Mate) = (other, one);
        one.Track.Changed += other.Update;
        other.Track.Changed += one.Update;
    }

    // A crossover that a route on the other main has locked is no obstacle, if it already lies the right way.
    public override bool CanBeLined(Position position) =>
        Blocked is { IsUp: true } ? Indicates(position) : IsAvailable || (Mate is not null && Indicates(position));

    public void Call(Position position)
    {
        Throw(position, StrokeTime + Drag);
        Mate?.Throw(position, Mate.StrokeTime);
    }

    public void Update()
    {
        Unlocked.Feed(IsTrackReleased && Mate is not { IsTrackReleased: false });
        if (Track.IsFree && Position == Position.Reverse)
            _restore?.Set(RestTime + Second);
    }

    private void UpdateRoutes()
    {
        Track.LockedBy?.Update();
        Mate?.Track.LockedBy?.Update();
    }

    // A derail goes back to derailing as soon as the train is past it, even with the rest of the route still locked.
    private void Restore()
    {
        if (Track.IsFree)
            Call(Position.Normal);
    }
}
