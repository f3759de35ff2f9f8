using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Trains;

// What has become of a train whose last track has cleared.
internal sealed partial class TrainFollower
{
    private void Vanish(Train train)
    {
        var last = train.Head;
        foreach (var track in train.Tracks)
        {
            if (track.Occupied.Since > last.Occupied.Since) last = track;
        }

        // What stayed behind for no longer than its relay takes to pick up was nothing but that.
        if (train.Presumed && last.Occupied.Since - train.PartedAt <= last.PickUpLag)
        {
            _register.Close(train, train.PartedAt);
            return;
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
        else if ((track.IsOpenEnded || !track.WasOpen) && SkippedTo(train, track) is { } beyond)
        {
            TellSkip(train, track, beyond.From, beyond.To);
            TakeOver(train, beyond);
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
                var leftAnotherWay = track.WasOpen && other.IsSure && (next.EnteredBy is not null || next.OffRoute);
                if (!leftAnotherWay && !IsTooSlowBackingOut(train, joint, clearedAt)) return joint;
            }
            else if (next.OccupiedAt <= clearedAt + next.DropLag && MayEnter(train, joint, other, clearedAt))
            {
                way ??= joint;
            }
        }

        return way;
    }

    /// <summary>A train that fits inside a plant is short, and soon backs out. What has stood outside for longer is a follower.</summary>
    private static bool IsTooSlowBackingOut(Train train, Joint joint, long clearedAt) =>
        joint is { Back.IsControlled: true, To.EnteredBy: null } && train.Route?.After(joint.From) is not null && train.IsLeaving(joint)
        && Array.Exists(joint.From.Joints, static other => other.IsBeyondSwitch) && clearedAt - joint.To.OccupiedAt > OneMove;

    /// <summary>Another train behind this one, or on the other main, or beyond a stop signal, does not account for its vanishing.</summary>
    private bool MayEnter(Train train, Joint joint, Train other, long clearedAt)
    {
        var (from, next, recently) = (joint.From, joint.To, clearedAt - joint.From.PickUpLag);
        if (!joint.LeadsOutSince(Math.Min(from.OccupiedAt, recently)) || !joint.LeadsInSince(recently)) return false;

        // What appeared at an open exit and never moved has gone out by it, or was only the open switch shunting the track.
        if (from.WasOpen && train.Direction is null && !from.IsOpenEnded) return false;

        // The signal that the other train took, or that its coming put to stop, was no leave for this one.
        var lag = joint.Routes.Length > 0 ? joint.Routes[0].Route.Signal.Site.Timing.Propagation : 0;
        var calledOn = joint.ProceedSince(Math.Min(Now, Math.Max(from.OccupiedAt, next.OccupiedAt + lag)));
        if (calledOn == Truth.True && joint.IsControlled) return true;

        var behind = train.Direction is null ? other.Faces(joint.Back) : train.IsLeaving(joint);
        if (!other.IsSure) return !behind || train.DrewBackFrom is not null || from != train.Head;
        if (behind) return false;
        return joint.IsControlled ? calledOn != Truth.False : joint.IsOnRoute || joint.Direction is { IsSignaled: true };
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
            if (joint.To.WasUnknownSince(recently) && joint.LeadsOutSince(Math.Min(track.OccupiedAt, recently))) return true;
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
                if (second.To is not { Train: not null, Cleared: false, DroppedTogether: false } beyond) continue;
                if (beyond.Skipped == first.To && beyond.Rival == left && beyond.RivalTrain == train) return second;
            }
        }

        return null;
    }

    private void TellSkip(Train train, FollowedTrack left, FollowedTrack between, FollowedTrack foundOn)
    {
        if (train.DrewBackFrom == between) Rules.ShuntLost(train, between, train.DrewBackAt);
        else Rules.Skipped(train, left, between, foundOn);
    }
}
