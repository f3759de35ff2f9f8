using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Trains;

// What it means when a track picks up: a train has moved on or drawn back.
internal sealed partial class TrainFollower
{
    /// <summary>Two trains that have been one for longer than this have more likely coupled.</summary>
    private const long LongestToFollow = 30 * Times.Minute;

    private void PickedUp(FollowedTrack track)
    {
        var train = track.Train!;
        EndUnexplained(track, wasTrain: false);
        track.Cleared = true;
        track.WasOpen = track.IsOpenSince(Now - track.PickUpLag);
        if (IsTail(train, track))
        {
            LeaveBehind(train, track);
            return;
        }

        // A gap between two trains that had joined is expected, and a failed circuit has no shunt to lose.
        var expected = (train.Joiner is not null && track != train.Head && train.IsShown)
            || (train.Certainty == Certainty.Unexplained && !train.TookSignal);
        if (expected) Settle(train);
        else Decide(train, Now + (train.IsShown ? Plant.LossOfShuntTime : Math.Max(Plant.LossOfShuntTime, LongestDropLag(track))));
    }

    /// <summary>The track is at the end of the train that does not lead, and the train still shows elsewhere.</summary>
    private static bool IsTail(Train train, FollowedTrack track)
    {
        if (track == train.Head) return false;
        var neighbors = 0;
        foreach (var joint in track.Joints) neighbors += joint.To.Train == train ? 1 : 0;
        return neighbors <= 1 && train.IsShown;
    }

    private void LeaveBehind(Train train, FollowedTrack tail)
    {
        var at = tail.Occupied.Since;
        if (tail is { Skipped: { } between, DroppedTogether: false, RivalTrain: { Joiner: not null } queue })
        {
            // What appeared beyond a dead track has moved on as a train. It was the first of two, and the second kept theirs down.
            Rules.Skipped(queue, tail.Rival!, between, tail);
            HandOver(queue, tail.OccupiedAt);
        }

        foreach (var joint in tail.Joints)
        {
            if (joint.To.Train == train && !joint.IsStub) MovedOver(train, joint, at);
        }

        if (!train.IsSure && train.TookSignal && !Plant.Work.Covers(train.Head.Track, Now)) MakeSure(train);

        // What seemed a reversal may have been a circuit failing behind a train that has now left the territory.
        if (tail.WasOpen && HasReversedUnbidden(train)) Doubt(train, at);
        Vacate(train, tail);
    }

    /// <summary>A track has dropped behind the train, and no controlled signal was cleared for it to back up.</summary>
    private static bool HasReversedUnbidden(Train train) => train.Reversed && train.Route is not { Route.Signal.IsAutomatic: false };

    /// <summary>The whole train has crossed a joint.</summary>
    private void MovedOver(Train train, Joint joint, long at)
    {
        joint.To.ForgetRival();
        if (joint.To.DroppedTogether && !joint.From.DroppedTogether) BearOut(train);

        // Two trains do not pass a controlled signal as one, unless they are coupled.
        if (joint.IsControlled) _register.DropJoiners(train, at);
    }

    private void Vacate(Train train, FollowedTrack track)
    {
        track.LeftBy = train.Name;
        _register.Release(track, track.Occupied.Since);
        if (Lost.Count > 0) EndLossesRunThrough(train, track);
    }

    /// <summary>The train may have left the territory, and what remains be cars or a failed circuit. Its next move will tell.</summary>
    private static void Doubt(Train train, long at)
    {
        if (train.IsSure) (train.Certainty, train.TookSignal, train.PartedAt) = (Certainty.Doubtful, true, at);
    }

    /// <summary>The train's cleared tracks have stayed clear, so it has really left them.</summary>
    private void Settle(Train train)
    {
        train.DueAt = Train.NotDue;
        var head = train.Head;

        // If its head has run into another train, or vanished in front of a follower, all that still shows has stayed behind.
        var headGone = train.IsShown && head.Cleared;
        var restStays = headGone && !WasBrief(head) && (WayAhead(train, head, head.Occupied.Since) is not null || IsFollowedClosely(train));
        if (headGone && !restStays) DrawBack(train);
        if (!train.Head.Cleared) LeadWithRealTracks(train);
        while (Apart(train, train.Head, throughCleared: false) is { } stray) Part(train, stray);

        // Through a pair of crossovers, a rival can have taken over all of it.
        if (train.State != TrainState.OnTrack) return;
        if (!train.IsShown)
        {
            Vanish(train);
            return;
        }

        while (train.Tracks.Find(static track => track.Cleared) is { } cleared)
        {
            // A track that the head only touched has not been run through.
            var touched = cleared == head || cleared == train.DrewBackFrom;
            if (touched) _register.Release(cleared, cleared.Occupied.Since);
            else Vacate(train, cleared);
        }
    }

    private static bool WasBrief(FollowedTrack track) =>
        track.DroppedTogether || track.Occupied.Since - track.OccupiedAt <= Plant.LossOfShuntTime;

    /// <summary>Out on the line, a train does not back into the block that a second has just followed it into.</summary>
    private bool IsFollowedClosely(Train train) =>
        train is { Joiner: { } follower, Head: { RanOnto: true, WasOpen: false, EnteredBy: { IsControlled: false } joint } }
        && follower.Head == joint.From && follower.Faces(joint) && Now - follower.AdvancedAt <= LongestToFollow;

    private void DrawBack(Train train)
    {
        var (front, lastGivenUp) = (train.Head, train.Head);
        foreach (var track in RunFrom(front, throughCleared: true))
        {
            if (track.Cleared)
            {
                lastGivenUp = track;
                continue;
            }

            train.Head = track;
            break;
        }

        if (train.Reversed) (train.Direction, train.Reversed) = (train.Direction!.Opposite, false);
        if (train.Route?.Includes(train.Head) == false) train.Route = null;
        if (!lastGivenUp.DroppedTogether) (train.DrewBackFrom, train.DrewBackAt) = (lastGivenUp, lastGivenUp.Occupied.Since);

        var at = front.Occupied.Since;
        if (WasBrief(front) || !(front.WasOpen || MayHaveGoneUnseen(front))) return;
        if (train.Joiner is null) Doubt(train, at);
        else HandOver(train, at);
    }

    /// <summary>The leader has gone on unseen, and what remains is the train that had joined it.</summary>
    private void HandOver(Train leader, long at)
    {
        var follower = _register.Unjoin(leader, at);
        var (joinedOn, joinedAt) = (follower.Head, follower.AdvancedAt);

        // The record stays with the tracks, so the leader's stays are ended under its name before the follower's is put on it.
        foreach (var track in leader.Tracks) _register.EndStay(track, track.Cleared ? track.Occupied.Since : at);
        leader.SwapNames(follower);
        (leader.Joiner, follower.Joiner, leader.DrewBackFrom) = (follower.Joiner, null, null);
        foreach (var track in leader.Tracks)
        {
            if (!track.Cleared) _register.BeginStay(track, track == joinedOn ? joinedAt : at);
        }

        _register.Close(follower, at);
    }

    /// <summary>An occupancy that was in doubt has proved to be this train's.</summary>
    private void TakeOver(Train train, Joint joint)
    {
        var (track, other) = (joint.To, joint.To.Train!);
        if (track.OffRoute) Rules.LeftRoute(train, joint);
        if (other.IsSure && track.EnteredBy is null) MakeSure(train);

        var cameFrom = track.EnteredBy?.From is { } from && from.Train == other ? from : null;
        RunInto(train, joint, Now, barred: cameFrom);
        if (cameFrom is null || other.Head.Train == other) return;
        if (other.Reversed) other.Direction = other.Direction!.Opposite;
        (other.Head, other.Route, other.Reversed, other.TookSignal) = (cameFrom, null, false, false);
    }

    /// <summary>The train runs over a joint into tracks that something else held, and leads with the farthest of them.</summary>
    private void RunInto(Train train, Joint joint, long at, FollowedTrack? barred = null)
    {
        var first = train.Tracks.Count;
        train.Direction = joint.Direction ?? train.Direction;
        Absorb(train, joint.To, barred, at);
        joint.To.EnteredBy = joint;
        if (!joint.IsStub) Lead(train, joint);
        for (var index = first + 1; index < train.Tracks.Count; index++)
        {
            if (train.Head.JointTo(train.Tracks[index]) is not { IsStub: false } onward) continue;
            onward.To.EnteredBy = onward;
            Lead(train, onward);
        }

        if (train.Route?.Includes(train.Head) == false) train.Route = null;
    }
}
