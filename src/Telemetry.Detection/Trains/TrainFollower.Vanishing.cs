namespace Telemetry.Detection;

// What has become of a train whose last track has cleared, and when a lost one is found.
internal sealed partial class TrainFollower
{
    /// <summary>Even at a walking pace, an engine is through any dead section by then.</summary>
    public const long LongestInDeadSection = Times.Minute;

    /// <summary>With more lost at once than this or one for each track, the oldest is given up.</summary>
    private const int MostLost = 16;

    private void Vanish(Train train)
    {
        var last = train.Tracks[0];
        foreach (var track in train.Tracks)
        {
            if (track.Occupied.Since > last.Occupied.Since || (track.Occupied.Since == last.Occupied.Since && track == train.Head)) last = track;
        }

        // The last track to clear need not be the head, as a slow relay may pick up after a quick one ahead of it.
        if (WentOn(train, train.Head) || (last != train.Head && WentOn(train, last))) return;

        var at = last.Occupied.Since;
        if (train.IsSure && !train.Tracks.TrueForAll(static track => track.DroppedTogether))
        {
            Lose(train, last, at);
            return;
        }

        if (train.Certainty != Certainty.Unexplained && at - train.PartedAt > (train.IsSure ? 0 : last.PickUpLag))
            Rules.ClearedByItself(train, last);
        _register.Close(train, at);
    }

    /// <summary>Follows the train out of a track, if it had anywhere to go.</summary>
    private bool WentOn(Train train, FollowedTrack track)
    {
        var (at, cleared) = (track.Occupied.Since, train.Tracks.Count);
        if (WayAhead(train, track, at) is { } joint)
        {
            if (joint.To.Rival == track && joint.To.RivalTrain == train) TakeOver(train, joint);
            else if (!Join(train, joint, at)) return true;
        }
        else if (SkippedTo(train, track) is { } beyond)
        {
            TellSkip(train, track, beyond.From, beyond.To);
            RunInto(train, beyond, at);
        }
        else
        {
            if (!track.WasOpen && !MayHaveGoneUnseen(track)) return false;
            if (track.WasOpen && train.Name.Track == track.Number && train.Direction is null) track.TurnedAwayAt = at;
            VacateFirst(train, cleared);
            _register.Close(train, at);
            return true;
        }

        VacateFirst(train, cleared);
        if (train.Head.Train != train) train.Head = train.Tracks[^1];
        if (train.TookSignal && !Plant.Work.Covers(train.Head.Track, Now)) MakeSure(train);
        return true;
    }

    /// <summary>Lets go of the tracks that the train has come from, which are the first in its list.</summary>
    private void VacateFirst(Train train, int count)
    {
        for (; count > 0; count--) Vacate(train, train.Tracks[0]);
    }

    /// <summary>A joint into another's track by which the train may have left this one.</summary>
    private Joint? WayAhead(Train train, FollowedTrack track, long clearedAt)
    {
        Joint? way = null;
        foreach (var joint in track.Joints)
        {
            var next = joint.To;
            if (next is not { Train: { } other, Cleared: false } || other == train) continue;
            if (next.Rival == track && next.RivalTrain == train)
            {
                // At an open end it needs no other train's track to account for its going.
                if (!(track.WasOpen && other.IsSure && (next.EnteredBy is not null || next.OffRoute))) return joint;
            }
            else if (next.OccupiedAt <= clearedAt + next.DropLag && MayEnter(train, joint, other, clearedAt))
            {
                way ??= joint;
            }
        }

        return way;
    }

    /// <summary>Another train behind this one, or on the other main, or beyond a stop signal, does not account for its vanishing.</summary>
    private bool MayEnter(Train train, Joint joint, Train other, long clearedAt)
    {
        var (from, next, recently) = (joint.From, joint.To, clearedAt - joint.From.PickUpLag);
        if (!joint.LeadsOutSince(Math.Min(from.OccupiedAt, recently)) || !joint.LeadsInSince(recently)) return false;

        // The signal that the other train took, or that its coming put to stop, was no leave for this one.
        var lag = joint.Routes.Length > 0 ? joint.Routes[0].Route.Signal.Site.Timing.Propagation : 0;
        var calledOn = joint.ProceedSince(Math.Min(Now, Math.Max(from.OccupiedAt, next.OccupiedAt + lag)));
        if (calledOn == Truth.True && joint.IsControlled) return true;

        var behind = train.Direction is null ? other.Faces(joint.Back) : train.IsLeaving(joint);
        if (!other.IsSure) return !behind || train.DrewBackFrom is not null || from != train.Head;
        if (behind) return false;
        return joint.IsControlled ? calledOn != Truth.False : joint.IsOnRoute;
    }

    /// <returns>Whether the train has taken the tracks over, as it does those of cars or a failed circuit.</returns>
    private bool Join(Train train, Joint joint, long at)
    {
        var (from, other) = (joint.From, joint.To.Train!);
        if (train.IsSure && joint.IsControlled && joint.ProceedSince(from.OccupiedAt) == Truth.False) Rules.PassedStopUnseen(train, joint);
        if (!other.IsSure && train.Certainty >= other.Certainty)
        {
            RunInto(train, joint, at);
            return true;
        }

        train.Direction = joint.Direction ?? train.Direction;
        VacateFirst(train, train.Tracks.Count);
        if (train.IsSure) _register.Join(train, joint.To, at);
        else _register.Close(train, at);
        return false;
    }

    private static bool MayHaveGoneUnseen(FollowedTrack track)
    {
        var recently = track.Occupied.Since - track.PickUpLag;
        foreach (var joint in track.Joints)
        {
            var next = joint.To.Occupied;
            var unknown = next.Value == Truth.Unknown || (next.Was == Truth.Unknown && next.Since >= recently);
            if (unknown && joint.LeadsOutSince(Math.Min(track.OccupiedAt, recently))) return true;
        }

        return false;
    }

    /// <summary>The joint beyond a track that never showed the train, into one that has dropped for no other reason.</summary>
    private static Joint? SkippedTo(Train train, FollowedTrack left)
    {
        foreach (var first in left.Joints)
        {
            if (!(!first.To.Occupied).HasStoodSince(left.Occupied.Since) || first.To.Train is not null) continue;
            foreach (var second in first.To.Joints)
            {
                var suspected = second.To is { Train: not null, Cleared: false, DroppedTogether: false } beyond && beyond.Skipped == first.To;
                if (suspected && second.To.Rival == left && second.To.RivalTrain == train) return second;
            }
        }

        return null;
    }

    private void TellSkip(Train train, FollowedTrack left, FollowedTrack between, FollowedTrack foundOn)
    {
        if (train.DrewBackFrom == between) Rules.ShuntLost(train, between, train.DrewBackAt);
        else Rules.Skipped(train, left, between, foundOn);
    }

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
