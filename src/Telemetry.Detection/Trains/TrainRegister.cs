using Telemetry.Detection.Findings;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Trains;

/// <summary>A territory's trains and which tracks each holds. Every stay of a sure train on a track is told as a movement.</summary>
internal sealed class TrainRegister
{
    /// <summary>More trains than this, one behind another with no clear track between, are taken as this many.</summary>
    private const int MostJoined = 4;

    private const int UsualTracks = 12;

    private readonly TrackMap _map;
    private readonly IVerdicts _verdicts;
    private readonly int _territory;

    public TrainRegister(TrackMap map, int territory, IVerdicts verdicts)
    {
        (_map, _territory, _verdicts) = (map, territory, verdicts);

        // Enough for a busy line. Records for more are made when they are first needed.
        while (All.Count < Math.Min(map.Tracks.Count, 4 + (map.Tracks.Count / 3))) Grow();
    }

    /// <summary>Spare records included.</summary>
    public List<Train> All { get; } = [];

    /// <summary>Oldest first.</summary>
    public List<Train> Lost { get; } = [];

    /// <summary>A train that holds no track yet.</summary>
    public Train Open(FollowedTrack firstSeenOn, long now, Certainty certainty)
    {
        var train = All.Find(static train => train.State == TrainState.None) ?? Grow();
        train.Begin(firstSeenOn, now, certainty);
        return train;
    }

    /// <summary>Forgets a train, and any that had joined it.</summary>
    public void Close(Train train, long now)
    {
        while (train.Tracks.Count > 0) Release(train.Tracks[0], train.Tracks[0].Cleared ? train.Tracks[0].Occupied.Since : now);
        DropJoiners(train, now);
        if (train.State == TrainState.Lost) Lost.Remove(train);
        (train.State, train.DueAt) = (TrainState.None, Train.NotDue);
    }

    /// <summary>Gives a track to a train. If another held it, that one's stay ends, or never was if it began at the same time.</summary>
    public void Assign(FollowedTrack track, Train train, long entered, long? otherLeft = null)
    {
        if (track.StayTold) Tell(track, track.Train!, exited: otherLeft ?? entered, withdrawn: entered == track.StayBegan);
        Move(track, train);
        BeginStay(track, entered);
    }

    /// <summary>Gives a track to another record, with its stay unbroken.</summary>
    public static void Move(FollowedTrack track, Train train)
    {
        track.Train?.Tracks.Remove(track);
        train.Tracks.Add(track);
        track.Train = train;
    }

    public void BeginStay(FollowedTrack track, long entered)
    {
        var train = track.Train!;
        (track.StayBegan, track.StayDirection, track.StayTold) = (entered, train.Direction, train.IsSure);
        if (train.IsSure) Tell(track, train, Times.Never);
    }

    public void EndStay(FollowedTrack track, long at)
    {
        if (track.StayTold) Tell(track, track.Train!, at, withdrawn: track.DroppedTogether);
        track.StayTold = false;
    }

    public void Release(FollowedTrack track, long at)
    {
        var train = track.Train!;
        EndStay(track, at);
        train.Tracks.Remove(track);
        (track.Train, track.Cleared) = (null, false);
        for (var joiner = train.Joiner; joiner is not null; joiner = joiner.Joiner)
        {
            if (joiner.Head == track && train.Tracks.Count > 0) MoveJoiner(joiner, NearestTo(track, train), at);
        }
    }

    /// <summary>Tells every stay of a train that has become sure, or whose name or locomotive has changed.</summary>
    public void Retell(Train train)
    {
        foreach (var track in train.Tracks)
        {
            track.StayTold |= train.IsSure;
            if (track.StayTold) Tell(track, train, Times.Never);
        }
    }

    /// <summary>A train that holds no track has run into one of another's.</summary>
    public void Join(Train train, FollowedTrack track, long at)
    {
        var (last, count) = (track.Train!, 1);
        for (; last.Joiner is not null; last = last.Joiner) count++;
        (train.State, train.DueAt, last.Joiner) = (TrainState.Joined, Train.NotDue, train);
        for (var joiner = train; joiner is not null; joiner = joiner.Joiner)
        {
            if (joiner != train) TellJoined(joiner, at);
            (joiner.Head, joiner.AdvancedAt) = (track, at);
            TellJoined(joiner, Times.Never);
            if (++count >= MostJoined) DropJoiners(joiner, at);
        }
    }

    /// <summary>Takes the first joined train off its host, with any behind it, to be given tracks of its own.</summary>
    public Train Unjoin(Train host, long at)
    {
        var train = host.Joiner!;
        TellJoined(train, at);
        (host.Joiner, train.State) = (null, TrainState.OnTrack);
        return train;
    }

    public void DropJoiners(Train host, long at)
    {
        if (host.Joiner is not null) Close(Unjoin(host, at), at);
    }

    public void Serialize(StateSerializer state)
    {
        // Spare records at the end are left out, so that a snapshot is the same however many this process has made.
        var count = state.Exchange(All.FindLastIndex(static train => train.State != TrainState.None) + 1);
        while (All.Count < count) Grow();
        for (var index = 0; index < All.Count; index++)
        {
            if (index < count) All[index].Serialize(state, _map, All);
            else if (state.Restoring) Spare(All[index]);
        }

        var lost = state.Exchange(Lost.Count);
        if (state.Restoring) Lost.Clear();
        for (var index = 0; index < lost; index++)
        {
            var train = All[state.Exchange(state.Restoring ? 0 : Lost[index].Number)];
            if (state.Restoring) Lost.Add(train);
        }
    }

    private static void Spare(Train train)
    {
        train.State = TrainState.None;
        train.Tracks.Clear();
    }

    private static FollowedTrack NearestTo(FollowedTrack track, Train train)
    {
        foreach (var joint in track.Joints)
        {
            if (joint.To.Train == train) return joint.To;
        }

        return train.Tracks[0];
    }

    private Train Grow()
    {
        All.Add(new Train(All.Count, Math.Min(_map.Tracks.Count, UsualTracks)));
        return All[^1];
    }

    /// <summary>A joined train is known to have entered a track only when the one behind it clears.</summary>
    private void MoveJoiner(Train joiner, FollowedTrack onto, long at)
    {
        TellJoined(joiner, at);
        (joiner.Head, joiner.AdvancedAt) = (onto, at);
        TellJoined(joiner, Times.Never);
    }

    private void TellJoined(Train train, long exited) =>
        Tell(train.Head, train, train.AdvancedAt, exited, train.Direction, withdrawn: false);

    private void Tell(FollowedTrack track, Train train, long exited, bool withdrawn = false) =>
        Tell(track, train, track.StayBegan, exited, track.StayDirection ?? train.Direction, withdrawn);

    private void Tell(FollowedTrack track, Train train, long entered, long exited, Direction? direction, bool withdrawn)
    {
        var origin = _map.Tracks[train.Name.Track];
        _verdicts.Moved(new TrainMovement(
            _territory, track.SiteId, track.Id, entered, exited == Times.Never ? exited : Math.Max(entered, exited),
            origin.SiteId, origin.Id, train.Name.Since, direction?.NameId ?? NameTable.Empty, train.Locomotive, withdrawn));
    }
}
