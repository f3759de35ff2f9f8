using Telemetry.Simulation.Signaling;
using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Wayside;

/// <summary>A switch or derail worked by a machine. Its lock relay is up only while no train and no route holds its track.</summary>
internal sealed class PowerSwitch : Switch
{
    private const long RestTime = 3 * Second;

    private readonly long _strokeTime;
    private readonly Alarm? _restore;

    public PowerSwitch(Track track, string id, bool isDerail = false)
        : base(track, id, relayPrefix: id, lockRelay: $"{id}LR")
    {
        _strokeTime = Site.Dice.Between(3_500, 5_500);
        _restore = isDerail ? new Alarm(Site.Clock, Restore) : null;
        track.Changed += Update;
        Normal.Changed += () => track.LockedBy?.Update();
        Reverse.Changed += () => track.LockedBy?.Update();
    }

    /// <summary>A defect: this much longer for each stroke.</summary>
    public long Drag { get; set; }

    public bool IsAvailable => Unlocked.HasBeenUpFor(RestTime) && Indicates(Position);

    public void Call(Position position) => Throw(position, _strokeTime + Drag);

    public void Update()
    {
        Unlocked.Feed(Track.IsProvenClear && Track.LockedBy is null or { State: RouteState.Lining });
        if (Track.IsFree && Position == Position.Reverse)
            _restore?.Set(RestTime + Second);
    }

    // A derail goes back to derailing as soon as the train is past it, even with the rest of the route still locked.
    private void Restore()
    {
        if (Track.IsFree)
            Call(Position.Normal);
    }
}
