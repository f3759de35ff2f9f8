namespace Telemetry.Detection;

// Which train it is when a track drops.
internal sealed partial class TrainFollower
{
    /// <summary>No train crosses two joints so quickly, but relays that lose their power fall this close together.</summary>
    public const long Together = 300;

    /// <summary>No train that has run onto a track backs off it and runs onto it again so quickly.</summary>
    private const long QuickestSecondTry = 10 * Times.Second;

    /// <summary>No crew parts a train and couples it again so quickly.</summary>
    private const long QuickestRecoupling = 30 * Times.Second;

    /// <summary>How long after a train's last move something is still taken to be part of that move.</summary>
    private const long OneMove = 2 * Times.Minute;

    /// <summary>
    /// How well a train next door accounts for a track's dropping, from worst to best. One that is barred has both a stop signal and a
    /// switch against it, and is not taken to have moved until something bears that out.
    /// </summary>
    private enum Likelihood { None, Barred, Unexplained, AgainstSwitch, PastStop, Reversing, Either, Onward, Signaled }

    private void Dropped(FollowedTrack track)
    {
        var clearedAt = track.Occupied.WasSince;
        if (track.Train is { } own)
        {
            if (IsBackOn(own, track, clearedAt))
            {
                Regain(own, track, clearedAt);
                return;
            }

            Settle(own);
        }

        var (best, next) = Candidates(track, except: null);
        if (Now - clearedAt <= QuickestRecoupling && Rejoin(track, clearedAt)) return;
        if (Now - clearedAt <= QuickestSecondTry && TriesAgain(best, track)) return;

        track.BeginOccupancy();
        NoteIfTogether(track);
        var train = Explain(track, best, next);
        if (train.Certainty != Certainty.Unexplained) AbsorbEarlyDrops(train, track);
    }

    private Train Explain(FollowedTrack track, in Candidate best, in Candidate next)
    {
        var convincing = best.Likelihood == Likelihood.Signaled || (best.Likelihood >= Likelihood.Either && best.Train!.IsSure);
        if (!convincing && Lost.Count > 0 && FindLost(track) is { } found)
        {
            track.Rival = best.Joint?.From;
            return found;
        }

        if (best.Likelihood < Likelihood.Either && track.IsOpenSince(Now - track.DropLag)) return Appear(track, Certainty.Sure, best);

        // Maintainers shunt a blocked track at will, and a train next door keeps out of it.
        var keptOut = best.Likelihood is > Likelihood.None and < Likelihood.Signaled
            && Plant.Work.Covers(track.Track, Now) && !Plant.Work.Covers(best.Joint!.From.Track, Now);
        if (best is not { Joint: { } joint, Likelihood: > Likelihood.Barred } || keptOut) return Appear(track, Certainty.Unexplained, best);

        var settled = best.Likelihood == Likelihood.Signaled && next.Likelihood != Likelihood.Signaled && best.Train!.IsSure;
        var eitherPastStop = best.Likelihood == Likelihood.PastStop && next.Likelihood == Likelihood.Barred;
        if (eitherPastStop || (!settled && next.Likelihood >= Likelihood.PastStop)) track.Rival = next.Joint!.From;
        if (track.Rival is null && best.Likelihood <= Likelihood.Reversing) SuspectOffRoute(track);
        return Advance(joint);
    }

    /// <summary>The two trains that best account for the track's dropping. Of two alike, a sure one is the better.</summary>
    private (Candidate Best, Candidate Next) Candidates(FollowedTrack track, Train? except)
    {
        Candidate best = default, next = default;
        foreach (var outward in track.Joints)
        {
            if (outward.To.Train is not { } train || train == except) continue;
            var candidate = new Candidate(outward.Back, Weigh(train, outward.Back));
            if (candidate.IsBetterThan(best)) (best, next) = (candidate, best.Train == train ? next : best);
            else if (train != best.Train && candidate.IsBetterThan(next)) next = candidate;
        }

        return (best, next);
    }

    private Likelihood Weigh(Train train, Joint joint)
    {
        var (from, recently, leaving) = (joint.From, Now - joint.To.Settle, train.IsLeaving(joint));

        // A switch in the train's own track may have been thrown behind it.
        if (!joint.LeadsOutSince(Math.Min(from.OccupiedAt, recently))) return Likelihood.None;
        if (!joint.LeadsInSince(recently))
            return !joint.IsControlled ? Likelihood.AgainstSwitch : train.IsSure && !leaving ? Likelihood.Barred : Likelihood.None;

        if (leaving && from is { Cleared: true, WasOpen: true }) return Likelihood.None;
        if (IsEarlyDrop(train, joint.To)) return Likelihood.Unexplained;
        if (from == train.Head && train.Route?.After(from) == joint.To) return Likelihood.Signaled;

        // An automatic signal shows proceed whether or not anything means to take it.
        var invited = joint.ProceedSince(Now - joint.To.DropLag);
        if (invited == Truth.True && (joint.IsControlled || !leaving)) return Likelihood.Signaled;
        return invited == Truth.False && joint.IsControlled ? Likelihood.PastStop
            : leaving ? Likelihood.Reversing
            : train.Faces(joint) ? Likelihood.Onward
            : Likelihood.Either;
    }

    private Train Advance(Joint joint)
    {
        var (from, track, train) = (joint.From, joint.To, joint.From.Train!);
        if (from.Cleared) CheckCrossing(train, joint);
        if (train.PartedFrom != default && !joint.IsStub) CheckWhichPartMoves(train, joint);

        var accepted = joint.Accepted();
        if (!joint.IsStub)
        {
            train.Route = accepted ?? (train.Route?.After(from) == track ? train.Route : null);
            Lead(train, joint);
        }

        train.TookSignal |= accepted is not null && !from.DroppedTogether;
        if (from.DroppedTogether && !track.DroppedTogether && train.IsSure) BearOut(train);
        (track.EnteredBy, track.RanOnto) = (joint, !train.Reversed && (joint.Routes.Length == 0 || accepted?.HasStoodClear() == true));
        _register.Assign(track, train, Now);
        if (from.Cleared && IsTail(train, from)) LeaveBehind(train, from);
        return train;
    }

    private void Lead(Train train, Joint joint)
    {
        train.Reversed = train.IsLeaving(joint);
        (train.Head, train.Direction, train.AdvancedAt, train.DrewBackFrom) = (joint.To, joint.Direction ?? train.Direction, Now, null);
    }

    /// <summary>If the rear part of a train backs away and the front has not moved, the engine has shoved cars in and left them.</summary>
    private void CheckWhichPartMoves(Train rear, Joint joint)
    {
        var front = Named(rear.PartedFrom);
        rear.PartedFrom = default;
        if (front is not { State: TrainState.OnTrack, IsSure: true, Joiner: null } || front.AdvancedAt > rear.PartedAt) return;
        if (rear.IsSure || !front.IsLeaving(joint) || joint.Accepted() is null) return;

        foreach (var track in front.Tracks) _register.EndStay(track, rear.PartedAt);
        rear.SwapNames(front);
        (front.Certainty, front.TookSignal, front.PartedAt, front.Route) = (Certainty.Doubtful, false, rear.PartedAt, null);
        MakeSure(rear);
    }

    /// <summary>The track that a train is leaving had already cleared. That is lawful only for as long as the next may take to drop.</summary>
    private void CheckCrossing(Train train, Joint joint)
    {
        var (from, track) = (joint.From, joint.To);
        var unseen = Now - from.Occupied.Since;
        var returning = track == train.DrewBackFrom && from.Occupied.Since - train.DrewBackAt <= OneMove;
        if (returning && unseen > track.Track.ShuntTime) Rules.ShuntLost(train, track, train.DrewBackAt);
        else if (unseen > track.DropLag) Rules.ShuntLost(train, from, from.Occupied.Since);
    }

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
        if (nextDoor.Likelihood <= Likelihood.Barred) SuspectOffRoute(track);
        track.Rival ??= nextDoor.Joint?.From;
        foreach (var outward in track.Joints)
        {
            if (track.Rival is null) SuspectSkip(outward.Back);
        }
    }

    /// <summary>Looks for a train on a route that would have reached the track if a switch under it lay otherwise than it indicates.</summary>
    private void SuspectOffRoute(FollowedTrack track)
    {
        foreach (var outward in track.Joints)
        {
            var (inward, neighbor) = (outward.Back, outward.To);
            if (neighbor.Train is not { IsSure: true, Route: not null } train || train.Head != neighbor || train.IsLeaving(inward)) continue;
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

            // At an open end a train may simply go away again, or another come in, so there it must have had a signal.
            var needsSignal = left.IsOpenEnded || (track.IsOpenSince(Now) && first.IsControlled);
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

    /// <summary>How long a train may take to show on whichever neighbor of a track it has reached.</summary>
    public static long LongestDropLag(FollowedTrack beside)
    {
        var lag = beside.Settle;
        foreach (var joint in beside.Joints) lag = Math.Max(lag, joint.To.DropLag);
        return lag;
    }

    private void NoteIfTogether(FollowedTrack track)
    {
        foreach (var joint in track.Joints)
        {
            var neighbor = joint.To;
            if (Now - neighbor.OccupiedAt > Together || neighbor.Train is null || neighbor.Occupied.Was != Truth.False) continue;
            var oneCause = neighbor.SiteId == track.SiteId || joint.IsJoinedSince(Now - track.Settle);
            if (oneCause) neighbor.DroppedTogether = track.DroppedTogether = true;
        }
    }

    /// <summary>Tracks that dropped together have turned out to hold a train.</summary>
    private static void BearOut(Train train)
    {
        foreach (var track in train.Tracks) track.DroppedTogether = false;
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

    /// <summary>Whether a track that its train still holds has dropped again under that same train.</summary>
    private bool IsBackOn(Train train, FollowedTrack track, long clearedAt)
    {
        if (Now - clearedAt > Plant.LossOfShuntTime && train.IsShown) return false;
        var mayHaveLeft = track.WasOpen || WayAhead(train, track, clearedAt) is not null;
        return !mayHaveLeft || Candidates(track, except: train).Best.Likelihood < Likelihood.Onward;
    }

    private void Regain(Train train, FollowedTrack track, long clearedAt)
    {
        // A circuit that bobs in front of a waiting train looks the same, but does not let its signal stand at proceed first.
        var beyondDoubt = track != train.Head || track.RanOnto || !train.IsShown;
        track.Cleared = false;
        if (!track.DroppedTogether) Rules.ShuntLost(train, track, clearedAt, beyondDoubt);
    }

    /// <summary>Whether the track lost shunt under the head of a moving train, which seemed to draw back.</summary>
    private bool TriesAgain(in Candidate best, FollowedTrack track)
    {
        if (best is not { Joint: { } joint, Train: { IsSure: true } train } || train.DrewBackFrom != track || !track.RanOnto) return false;
        Lead(train, joint);
        _register.Assign(track, train, track.StayBegan);
        Rules.ShuntLost(train, track, train.DrewBackAt);
        if (joint.From.Cleared && IsTail(train, joint.From)) LeaveBehind(train, joint.From);
        return true;
    }

    /// <summary>Whether the track lost shunt under the tail or the middle of a train, which seemed to have left it.</summary>
    private bool Rejoin(FollowedTrack track, long clearedAt)
    {
        Train? train = null;
        FollowedTrack? rear = null;
        foreach (var joint in track.Joints)
        {
            if (joint.To.Train is not { } neighbor || track.LeftBy == default) continue;
            if (neighbor.Name == track.LeftBy) train = neighbor;
            else if (neighbor.PartedFrom == track.LeftBy && neighbor.PartedAt == clearedAt && joint.Back.Accepted() is null) rear = joint.To;
        }

        if (train is null || train.Certainty == Certainty.Unexplained || track.DroppedTogether) return false;
        var followed = Candidates(track, except: train).Best.Likelihood >= Likelihood.Onward;
        if (rear is null && (Now - clearedAt > Plant.LossOfShuntTime || followed)) return false;

        _register.Assign(track, train, track.StayBegan);
        if (rear is not null) Absorb(train, rear, barred: null, clearedAt);
        Rules.ShuntLost(train, track, clearedAt);
        return true;
    }

    private readonly record struct Candidate(Joint? Joint, Likelihood Likelihood)
    {
        public Train? Train => Joint?.From.Train;

        public bool IsBetterThan(in Candidate other) =>
            Likelihood > other.Likelihood || (Likelihood == other.Likelihood && Train!.Certainty > other.Train?.Certainty);
    }
}
