using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Trains;

// Which part is which when a train parts.
internal sealed partial class TrainFollower
{
    /// <summary>A train that parts from tracks which only dropped together, or dropped behind it, was never on them.</summary>
    private void LeadWithRealTracks(Train train)
    {
        var front = RunFrom(train.Head, throughCleared: false);
        if (!HasReversedUnbidden(train) && !front.TrueForAll(static track => track.DroppedTogether)) return;
        for (var index = train.Tracks.Count - 1; index >= 0; index--)
        {
            if (train.Tracks[index] is not { Cleared: false, DroppedTogether: false } real || front.Contains(real)) continue;
            (train.Head, train.Route, train.Reversed) = (real, null, false);
            train.Direction = real.EnteredBy?.Direction ?? real.StayDirection;
            return;
        }
    }

    /// <summary>Decides what the tracks are that have been cut off from the train's head.</summary>
    private void Part(Train train, FollowedTrack stray)
    {
        var gap = GapBeside(stray);
        var (cut, at) = (gap.To, gap.From.Occupied.Since);
        if (cut.EnteredBy == gap && cut.RivalTrain is { } rival && cut.Rival!.JointTo(cut) is { } rivalsWay)
        {
            TakeOver(rival, rivalsWay);
            return;
        }

        if (!train.IsSure && train.TookSignal && !train.Head.Cleared && !Plant.Work.Covers(train.Head.Track, Now)) MakeSure(train);
        var (rest, changesPlaces) = WhatStays(train, gap, at);
        var (joinedOn, joinedAt) = (rest.Head, rest.AdvancedAt);
        foreach (var track in RunFrom(cut, throughCleared: false))
        {
            if (changesPlaces) TrainRegister.Move(track, rest);
            else _register.Assign(track, rest, track == joinedOn ? joinedAt : at, otherLeft: at);
        }

        (rest.Head, rest.Route, rest.DrewBackFrom, rest.Reversed) = (cut, null, null, false);
        (rest.PartedAt, rest.Presumed) = (at, true);
        if (!changesPlaces) return;

        // The tracks that stay keep the name that they had, and those that go on get the other.
        train.SwapNames(rest);
        _register.Retell(train);
    }

    /// <summary>The joint from the cleared track that cuts off a part of its train, into that part.</summary>
    private Joint GapBeside(FollowedTrack stray)
    {
        foreach (var track in RunFrom(stray, throughCleared: false))
        {
            foreach (var joint in track.Joints)
            {
                if (joint.To.Train == track.Train && joint.To.Cleared) return joint.Back;
            }
        }

        throw new InvalidOperationException("A train's tracks do not adjoin.");
    }

    /// <returns>The record for the part that stays, and whether it is the part that goes on that is the other train.</returns>
    private (Train Stays, bool ChangesPlaces) WhatStays(Train train, Joint gap, long at)
    {
        // A train that joined another is on the side that it came from.
        if (train.Joiner is { } joiner) return (_register.Unjoin(train, at), joiner.Faces(gap));

        // A follower was taken to have entered the track of a lost train, but it has not moved: that was the lost train.
        if (train.IsSure && train.IsLeaving(gap) && LostOn(gap.From) is { } lost)
            return (Found(lost, gap.To, lost.Blamed, at: gap.From.OccupiedAt), true);

        var certainty = train.Certainty == Certainty.Unexplained ? Certainty.Unexplained
            : gap.To is { IsOpenEnded: true, DroppedTogether: false } && gap.To.Track.ClearTime == 0 ? Certainty.Sure
            : Certainty.Doubtful;
        var rest = _register.Open(gap.To, at, certainty);
        rest.PartedFrom = train.Name;
        return (rest, false);
    }

    /// <summary>What stayed behind a train has begun to move, which may show what it is.</summary>
    private void IdentifyRearPart(Train rear, Joint joint)
    {
        var front = Named(rear.PartedFrom);
        rear.PartedFrom = default;
        if (rear.IsSure) return;
        if (QueuedBehind(rear, joint) is { } fromBehind)
        {
            RunInto(fromBehind.From.Train!, fromBehind, rear.PartedAt);
            return;
        }

        // If it backs away and the front has not moved, the engine has shoved cars in and left them.
        if (front is not { State: TrainState.OnTrack, IsSure: true, Joiner: null } || front.AdvancedAt > rear.PartedAt) return;
        if (!front.IsLeaving(joint) || joint.Accepted() is null) return;
        foreach (var track in front.Tracks) _register.EndStay(track, rear.PartedAt);
        rear.SwapNames(front);
        (front.Certainty, front.TookSignal, front.PartedAt, front.Route) = (Certainty.Doubtful, false, rear.PartedAt, null);
        MakeSure(rear);
    }

    /// <summary>The first of two trains on the track in the rear can have come on unseen, as the second keeps that track down.</summary>
    private static Joint? QueuedBehind(Train rear, Joint onward)
    {
        foreach (var outward in onward.From.Joints)
        {
            var inward = outward.Back;
            if (inward.From.Train is not { Joiner: not null } queue || queue == rear || queue.Head != inward.From) continue;
            if (!inward.IsControlled && queue.Faces(inward) && queue.Faces(onward)) return inward;
        }

        return null;
    }
}
