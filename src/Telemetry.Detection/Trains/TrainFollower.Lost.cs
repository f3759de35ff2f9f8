namespace Telemetry.Detection.Trains;

// Trains that are lost, and how each is found or given up.
internal sealed partial class TrainFollower
{
    /// <summary>Even at a walking pace, an engine is through any dead section by then.</summary>
    public const long LongestInDeadSection = Times.Minute;

    /// <summary>With more lost at once than this or one for each track, the oldest is given up.</summary>
    private const int MostLost = 16;

    private void Lose(Train train, FollowedTrack last, long at)
    {
        // A head that cleared first was not drawing back, if the whole train is gone so soon after.
        if (last != train.Head) (train.DrewBackFrom, train.DrewBackAt) = (train.Head, train.Head.Occupied.Since);
        var justDrewBack = train.DrewBackFrom is not null && at - train.DrewBackAt <= OneMove;
        (train.Head, train.LostAt, train.DueAt) = (last, at, Train.NotDue);
        train.Into = justDrewBack ? train.DrewBackFrom : TrackAhead(train);
        train.Blamed = justDrewBack ? train.Into : last;

        while (train.Tracks.Count > 0) _register.Release(train.Tracks[0], train.Tracks[0].Occupied.Since);
        _register.DropJoiners(train, at);
        if (Lost.Count >= Math.Max(MostLost, Map.Tracks.Count)) GiveUp(Lost[0], blamed: null);
        train.State = TrainState.Lost;
        Lost.Add(train);
        if (!Rules.Lost(train)) _register.Close(train, at);
        else if (train.Blamed!.Track.MayHideAnEngine) Decide(train, at + LongestInDeadSection);
    }

    private FollowedTrack? TrackAhead(Train train)
    {
        if (train.Route?.After(train.Head) is { } next) return next;
        FollowedTrack? ahead = null;
        foreach (var joint in train.Head.Joints)
        {
            if (!train.Faces(joint) || !joint.LeadsOutSince(Now)) continue;
            if (ahead is not null) return null;
            ahead = joint.To;
        }

        return ahead;
    }

    /// <summary>The latest train to be lost on the track, or heading into it.</summary>
    private Train? LostOn(FollowedTrack track)
    {
        for (var index = Lost.Count - 1; index >= 0; index--)
        {
            if (Lost[index].Head == track || Lost[index].Into == track) return Lost[index];
        }

        return null;
    }

    /// <summary>A lost train that a track's dropping shows again: where it was, next to that, or one track beyond.</summary>
    private Train? FindLost(FollowedTrack track)
    {
        // Of several lost in one place, the first is ahead.
        foreach (var lost in Lost)
        {
            var (near, beyond) = (lost.Head.JointTo(track), default(Joint));
            var next = near is not null && near.LeadsOutSince(lost.LostAt) && !(track.IsOpenEnded && lost.IsLeaving(near));
            if (lost.Head != track && !next && (beyond = BeyondLost(lost, track)) is null) continue;

            var returned = lost.DrewBackFrom is not null && (track == lost.DrewBackFrom || beyond?.From == lost.DrewBackFrom);
            var skipped = beyond is not null && !returned;
            if (skipped) Rules.Skipped(lost, lost.Head, beyond!.From, track);
            Found(lost, track, returned ? lost.DrewBackFrom : skipped ? null : lost.Blamed);
            if ((beyond ?? near) is { IsStub: false } joint) Lead(lost, track.EnteredBy = joint);
            if (lost.Route?.Includes(track) == false) lost.Route = null;
            _register.Assign(track, lost, Now);
            return lost;
        }

        return null;
    }

    private Joint? BeyondLost(Train lost, FollowedTrack track)
    {
        // Anything may come in at an open end, so it is the lost train only if it comes soon.
        if (track.IsOpenEnded && Now - lost.LostAt > 5 * OneMove) return null;
        foreach (var first in lost.Head.Joints)
        {
            if (lost.Into is null ? lost.IsLeaving(first) : lost.Into != first.To) continue;
            if (!(!first.To.Occupied).HasStoodSince(lost.LostAt) || first.To.JointTo(track) is not { } second) continue;
            if (RunsOn(first, second) && second.IsJoinedSince(Now - track.Settle)) return second;
        }

        return null;
    }

    /// <summary>Brings a lost train back, to be given the track.</summary>
    private Train Found(Train lost, FollowedTrack on, FollowedTrack? blamed, long? at = null)
    {
        Rules.NoLongerLost(lost, at ?? Now, blamed);
        Lost.Remove(lost);
        (lost.State, lost.Head, lost.AdvancedAt, lost.DueAt) = (TrainState.OnTrack, on, at ?? Now, Train.NotDue);
        (lost.Into, lost.Blamed, lost.DrewBackFrom) = (null, null, null);
        return lost;
    }

    /// <summary>A lost train cannot still be where another has run right through.</summary>
    private void EndLossesRunThrough(Train train, FollowedTrack vacated)
    {
        for (var index = Lost.Count - 1; index >= 0; index--)
        {
            var lost = Lost[index];
            if (vacated != lost.Head && vacated != lost.Into) continue;
            var other = vacated == lost.Head ? lost.Into ?? vacated : lost.Head;
            if (other.Train is null && other.LeftBy == train.Name && other.OccupiedAt > lost.LostAt) GiveUp(lost, lost.Blamed);
        }
    }

    private void GiveUp(Train lost, FollowedTrack? blamed)
    {
        Rules.NoLongerLost(lost, Now, blamed);
        _register.Close(lost, Now);
    }
}
