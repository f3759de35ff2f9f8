using Telemetry.Detection.Findings;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Trains;

/// <summary>Where and when a train was first seen.</summary>
internal readonly record struct TrainName(int Track, long Since);

internal enum TrainState : byte
{
    /// <summary>The record is spare.</summary>
    None,
    OnTrack,

    /// <summary>It has run into another train's track, and cannot be told from that train until the two part.</summary>
    Joined,
    Lost,
}

/// <summary>What an occupancy is taken to be.</summary>
internal enum Certainty : byte
{
    /// <summary>It began with no train near: a failed circuit, a test shunt, or a vehicle that was set on.</summary>
    Unexplained,

    /// <summary>It stayed behind a train, or began where a train might have: cars, a failed circuit, or a train after all.</summary>
    Doubtful,

    /// <summary>It came in at an open end, was there when its tracks became known, or took a signal. No other can be lost.</summary>
    Sure,
}

/// <summary>A run of adjoining occupied tracks that moves as one. Records are used again, so following a train allocates nothing.</summary>
internal sealed class Train(int number, int usualTracks) : INumbered
{
    public const long NotDue = long.MaxValue;

    public int Number => number;

    public TrainState State { get; set; }

    public TrainName Name { get; set; }

    /// <summary>A name id, or <see cref="NameTable.Empty"/>.</summary>
    public int Locomotive { get; set; }

    /// <summary>When its locomotive last confirmed that.</summary>
    public long TiedAt { get; set; }

    public Certainty Certainty { get; set; }

    public bool IsSure => Certainty == Certainty.Sure;

    /// <summary>It becomes sure once a track clears behind it.</summary>
    public bool TookSignal { get; set; }

    /// <summary>In the order in which it took them. Empty unless it is <see cref="TrainState.OnTrack"/>.</summary>
    public List<FollowedTrack> Tracks { get; } = new(usualTracks);

    /// <summary>The end at which it last advanced; for a lost train, where it was last seen; for a joined one, where it must be.</summary>
    public FollowedTrack Head { get; set; } = null!;

    public long AdvancedAt { get; set; }

    public Direction? Direction { get; set; }

    /// <summary>Its last advance was against the one before.</summary>
    public bool Reversed { get; set; }

    /// <summary>The route that it accepted, while its head is on it.</summary>
    public FollowedRoute? Route { get; set; }

    /// <summary>The track that its head held and gave up, if it has not advanced since.</summary>
    public FollowedTrack? DrewBackFrom { get; set; }

    public long DrewBackAt { get; set; }

    /// <summary>When it was left behind by the train named in <see cref="PartedFrom"/>.</summary>
    public long PartedAt { get; set; }

    public TrainName PartedFrom { get; set; }

    /// <summary>It is what stayed behind at a parting, and has not moved since.</summary>
    public bool Presumed { get; set; }

    /// <summary>The next train that has joined it.</summary>
    public Train? Joiner { get; set; }

    /// <summary>When something about it is next to be decided.</summary>
    public long DueAt { get; set; } = NotDue;

    /// <summary>For a lost train: when it vanished.</summary>
    public long LostAt { get; set; }

    /// <summary>For a lost train: the track that it was heading into, if that is known.</summary>
    public FollowedTrack? Into { get; set; }

    /// <summary>For a lost train: the track that is failing to show it.</summary>
    public FollowedTrack? Blamed { get; set; }

    public FindingHandle Finding { get; set; }

    /// <summary>Some track of it reads occupied.</summary>
    public bool IsShown => Tracks.Exists(static track => !track.Cleared);

    public bool Faces(Joint joint) => Direction is not null && joint.Direction == Direction;

    public bool IsLeaving(Joint joint) => Direction is not null && joint.Direction == Direction.Opposite;

    public void Begin(FollowedTrack track, long now, Certainty certainty)
    {
        (State, Name, Certainty, Head, AdvancedAt) = (TrainState.OnTrack, new TrainName(track.Number, now), certainty, track, now);
        (Locomotive, TiedAt, TookSignal, Direction, Reversed, Route) = (NameTable.Empty, Times.Never, false, null, false, null);
        (DrewBackFrom, DrewBackAt, PartedAt, PartedFrom, Joiner) = (null, Times.Never, now, default, null);
        (DueAt, LostAt, Into, Blamed, Finding, Presumed) = (NotDue, Times.Never, null, null, default, false);
    }

    /// <summary>For two records that prove to be each other's train.</summary>
    public void SwapNames(Train other) =>
        (Name, other.Name, Locomotive, other.Locomotive) = (other.Name, Name, other.Locomotive, Locomotive);

    public void Serialize(StateSerializer state, TrackMap map, List<Train> trains)
    {
        State = state.Exchange(State);
        if (state.Restoring) Tracks.Clear();
        if (State == TrainState.None) return;

        var locomotive = Locomotive;
        state.Name(ref locomotive);
        Locomotive = locomotive;
        (Name, PartedFrom, Certainty, TookSignal, Reversed, Presumed, Finding) =
            state.Exchange((Name, PartedFrom, Certainty, TookSignal, Reversed, Presumed, Finding));
        (TiedAt, AdvancedAt, DrewBackAt, PartedAt, DueAt, LostAt) =
            state.Exchange((TiedAt, AdvancedAt, DrewBackAt, PartedAt, DueAt, LostAt));

        var (head, drewBack, into, blamed) = state.Exchange((Head.OrNone(), DrewBackFrom.OrNone(), Into.OrNone(), Blamed.OrNone()));
        (Head, DrewBackFrom, Into, Blamed) = (map.Tracks[head], map.Tracks.Item(drewBack), map.Tracks.Item(into), map.Tracks.Item(blamed));
        var (direction, route, joiner, count) = state.Exchange((Direction.OrNone(), Route.OrNone(), Joiner.OrNone(), Tracks.Count));
        (Direction, Route, Joiner) = (map.Directions.Item(direction), map.Routes.Item(route), trains.Item(joiner));

        for (var place = 0; place < count; place++)
        {
            var track = map.Tracks[state.Exchange(state.Restoring ? 0 : Tracks[place].Number)];
            if (state.Restoring) Tracks.Add(track);
            track.Train = this;
        }
    }
}
