using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Trains;

/// <summary>One track circuit, and what the <see cref="TrainFollower"/> knows of its latest occupancy.</summary>
internal sealed class FollowedTrack : Watch, INumbered
{
    private readonly TrainFollower _follower;
    private long _becameKnownAt = Times.Never;

    public FollowedTrack(Plant plant, TrainFollower follower, Track track, int number, NameTable names) : base(plant)
    {
        (_follower, Track, Number, Occupied) = (follower, track, number, plant.Occupied(track));
        (Settle, IsOpenEnded) = (track.Site.Timing.Settle, track.IsOpenEnded);
        (DropLag, PickUpLag) = (Settle + track.ShuntTime, Settle + track.ClearTime);
        (SiteId, Id) = (names.Intern(track.Site.Id), names.Intern(track.Id));
        Listen(Occupied);
    }

    public Track Track { get; }

    public int Number { get; }

    /// <summary>From the name table, as is <see cref="Id"/>.</summary>
    public int SiteId { get; }

    public int Id { get; }

    public Fact Occupied { get; }

    public long Settle { get; }

    public bool IsOpenEnded { get; }

    /// <summary>Each leads out of this track.</summary>
    public Joint[] Joints { get; set; } = [];

    /// <summary>Each is true while a way off circuit is open.</summary>
    public Fact[] Exits { get; set; } = [];

    /// <summary>The routes that begin here at a signal with no approach track.</summary>
    public FollowedRoute[] RoutesFromNowhere { get; set; } = [];

    /// <summary>How long after a train has entered it the record may first show that.</summary>
    public long DropLag { get; }

    /// <summary>How long after a train has left it the record may first show that.</summary>
    public long PickUpLag { get; }

    public Train? Train { get; set; }

    /// <summary>It reads clear, but stays its train's until it is plain that this is no loss of shunt.</summary>
    public bool Cleared { get; set; }

    /// <summary>A loss of shunt does not change it.</summary>
    public long OccupiedAt { get; private set; } = Times.Never;

    /// <summary>Null if nothing was seen to cross into it.</summary>
    public Joint? EnteredBy { get; set; }

    /// <summary>Its train came forward onto it with no signal at the joint, or one that had stood at proceed.</summary>
    public bool RanOnto { get; set; }

    /// <summary>The track of another train that this occupancy may prove to be.</summary>
    public FollowedTrack? Rival { get; set; }

    /// <summary>The rival could have come only through this track, which read clear.</summary>
    public FollowedTrack? Skipped { get; set; }

    /// <summary>The rival could have come only by leaving its route.</summary>
    public bool OffRoute { get; set; }

    /// <summary>It dropped together with a neighbor, as in a power dip, and nothing has yet shown that to be a train.</summary>
    public bool DroppedTogether { get; set; }

    /// <summary>The rules have been told that no train accounts for it.</summary>
    public bool Unexplained { get; set; }

    /// <summary>When it cleared, trains could leave the territory from it.</summary>
    public bool WasOpen { get; set; }

    /// <summary>The last train to leave it for another track.</summary>
    public TrainName LeftBy { get; set; }

    /// <summary>When a train that had come in here vanished without going further.</summary>
    public long TurnedAwayAt { get; set; } = Times.Never;

    /// <summary>What held it when it last became unknown.</summary>
    public Holder HeldBy { get; set; }

    /// <summary>When its train entered, as the train's movements give it.</summary>
    public long StayBegan { get; set; }

    public Direction? StayDirection { get; set; }

    /// <summary>That stay has been told as a movement.</summary>
    public bool StayTold { get; set; }

    /// <summary>The rival, unless it has since gone some other way.</summary>
    public Train? RivalTrain => Rival?.Train is { } rival && rival != Train && rival.AdvancedAt <= OccupiedAt ? rival : null;

    /// <summary>Trains may come and go here: it is open-ended, or an exit has been open at some moment from a time on.</summary>
    public bool IsOpenSince(long time)
    {
        foreach (var exit in Exits)
        {
            if (exit.AtAnyTimeSince(time) != Truth.False) return true;
        }

        return IsOpenEnded;
    }

    public Joint? JointTo(FollowedTrack other)
    {
        foreach (var joint in Joints)
        {
            if (joint.To == other) return joint;
        }

        return null;
    }

    public void BeginOccupancy()
    {
        (OccupiedAt, EnteredBy, RanOnto, DroppedTogether) = (Now, null, false, false);
        ForgetRival();
    }

    public void ForgetRival() => (Rival, Skipped, OffRoute) = (null, null, false);

    public bool WasUnknownSince(long time) => Occupied.Value == Truth.Unknown || _becameKnownAt >= time;

    public override void Update()
    {
        if (Occupied.Was == Truth.Unknown) _becameKnownAt = Now;
        _follower.Changed(this);
    }

    /// <summary>Its <see cref="Train"/> is kept by the train.</summary>
    protected override void SerializeOwn(StateSerializer state)
    {
        var map = _follower.Map;
        state.Field(ref _becameKnownAt);
        (OccupiedAt, TurnedAwayAt, StayBegan, LeftBy, HeldBy) = state.Exchange((OccupiedAt, TurnedAwayAt, StayBegan, LeftBy, HeldBy));
        (Cleared, OffRoute, DroppedTogether, Unexplained, WasOpen, StayTold, RanOnto) =
            state.Exchange((Cleared, OffRoute, DroppedTogether, Unexplained, WasOpen, StayTold, RanOnto));
        var (joint, rival, skipped, direction) =
            state.Exchange((EnteredBy.OrNone(), Rival.OrNone(), Skipped.OrNone(), StayDirection.OrNone()));
        if (!state.Restoring) return;
        (Train, EnteredBy, StayDirection) = (null, map.Joints.Item(joint), map.Directions.Item(direction));
        (Rival, Skipped) = (map.Tracks.Item(rival), map.Tracks.Item(skipped));
    }
}

internal enum Holder : byte { Nothing, SureTrain, Doubtful }
