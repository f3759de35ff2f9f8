using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Trains;

// What it may be when a track drops and no train next door is taken to have done it.
internal sealed partial class TrainFollower
{
    /// <summary>Something has dropped a track without coming from a neighbor, unless a train nearby proves to have done it.</summary>
    private Train Appear(FollowedTrack track, Certainty certainty, in Candidate nextDoor)
    {
        var (route, cameIn) = RouteFromOutside(track);
        if (route is null) SuspectOthers(track, nextDoor);
        else if (certainty == Certainty.Unexplained && (cameIn is null || route.Tracks[0] != track)) certainty = Certainty.Doubtful;

        var train = _register.Open(track, Now, certainty);
        (train.Route, train.Direction, train.TookSignal) = (route, route?.Direction, route is not null);
        _register.Assign(track, train, Now);
        if (route is not null && route.Tracks[0] != track) Rules.Skipped(null, cameIn!, route.Tracks[0], track);
        if (certainty != Certainty.Unexplained) return train;

        track.Unexplained = true;
        Rules.Unexplained(track);
        if (track.OffRoute && Now - track.Rival!.Train!.AdvancedAt <= OneMove) Decide(train, Now + LongestDropLag(track.Rival));
        return train;
    }

    private void SuspectOthers(FollowedTrack track, in Candidate nextDoor)
    {
        if (nextDoor.Likelihood <= Likelihood.Barred) SuspectFault(track);
        if (nextDoor.Joint is { } joint && !track.OffRoute) (track.Rival, track.Skipped) = (joint.From, null);
    }

    /// <summary>Looks for a train that could have reached the track only by a fault.</summary>
    private void SuspectFault(FollowedTrack track)
    {
        // Anything may be set on a blocked track, or come from one that is unknown.
        if (Plant.Work.Covers(track.Track, Now)) return;
        foreach (var joint in track.Joints)
        {
            if (joint.To.WasUnknownSince(Now - track.DropLag)) return;
        }

        SuspectOffRoute(track);
        foreach (var outward in track.Joints)
        {
            if (track.Rival is null) SuspectSkip(outward.Back);
        }
    }

    /// <summary>Looks for a train on a route that would reach the track if a switch under it lay otherwise than it indicates.</summary>
    private void SuspectOffRoute(FollowedTrack track)
    {
        foreach (var outward in track.Joints)
        {
            var (inward, neighbor) = (outward.Back, outward.To);
            if (neighbor.Train is not { Certainty: not Certainty.Unexplained, Route: not null } train) continue;
            if (train.Head != neighbor || train.IsLeaving(inward)) continue;
            if (!inward.LeadsOutSince(Math.Min(neighbor.OccupiedAt, Now - track.Settle))) (track.Rival, track.OffRoute) = (neighbor, true);
        }
    }

    /// <summary>Looks for a train that would have reached the track through one that reads clear.</summary>
    private void SuspectSkip(Joint last)
    {
        var (between, track) = (last.From, last.To);
        if (!between.Occupied.IsFalse || !last.IsJoinedSince(Now - track.Settle)) return;
        foreach (var outward in between.Joints)
        {
            var (first, left) = (outward.Back, outward.To);
            if (left.Train is not { IsSure: true } train || train.Head != left || train.IsLeaving(first)) continue;
            if (!RunsOn(first, last) || !first.IsJoinedSince(Now - track.Settle)) continue;

            // A train may go away again at an open end, another come in at one, or a second hide whether the first has left.
            var needsSignal = left.IsOpenEnded || (first.IsControlled && (track.IsOpenSince(Now) || train.Joiner is not null));
            if (!needsSignal || first.ProceedSince(Now - track.DropLag) == Truth.True) (track.Rival, track.Skipped) = (left, between);
        }
    }

    /// <summary>A train can cross one joint and then the other without turning.</summary>
    private static bool RunsOn(Joint first, Joint second) =>
        second.To != first.From && (first.Direction is null || second.Direction != first.Direction.Opposite);

    /// <summary>
    /// A route onto the track that showed proceed to a train which cannot be seen: its signal has no approach track, or a train has
    /// just vanished from that at an open end.
    /// </summary>
    private (FollowedRoute? Route, FollowedTrack? CameIn) RouteFromOutside(FollowedTrack track)
    {
        foreach (var route in track.RoutesFromNowhere)
        {
            if (route.Invites() == Truth.True) return (route, null);
        }

        var over = Plant.Layout.RoutesOver(track.Track);
        for (var index = 0; index < over.Count; index++)
        {
            var route = Map[over[index]];
            if (route.Entrance is not { From: var approach } || Now - approach.TurnedAwayAt > Times.Minute) continue;
            var first = route.Tracks[0];
            var reached = first == track || (route.After(first) == track && (!first.Occupied).HasStoodSince(approach.OccupiedAt));
            if (reached && route.Invites() == Truth.True) return (route, approach);
        }

        return default;
    }

    /// <summary>The train has had time to show on its own route, and has not.</summary>
    private void ConfirmOffRoute(Train stray)
    {
        foreach (var track in stray.Tracks)
        {
            if (!track.OffRoute || track.RivalTrain is not { } train || SiteRelays.FellInDip(Plant, track)) continue;
            TakeOver(train, track.Rival!.JointTo(track)!);
            return;
        }
    }

    /// <summary>It is unexplained so far, but may only have shown before the track in its rear, by a slow relay or another clock.</summary>
    private bool IsEarlyDrop(Train train, FollowedTrack inRear) =>
        train.Certainty == Certainty.Unexplained && Now - train.Name.Since <= inRear.DropLag;

    private void AbsorbEarlyDrops(Train train, FollowedTrack track)
    {
        foreach (var joint in track.Joints)
        {
            if (joint.To.Train is not { } early || early == train || !IsEarlyDrop(early, track)) continue;
            if (joint.IsJoinedSince(Now - track.Settle)) RunInto(train, joint, Now);
        }
    }
}
