using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Trains;

// Which train it is when a track drops.
internal sealed partial class TrainFollower
{
    /// <summary>No train crosses two joints so quickly, but relays that lose their power fall this close together.</summary>
    public const long Together = 300;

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
        var contested = !settled && next.Likelihood >= Likelihood.PastStop && !(best.IsTrain && next.IsMereOccupancy);
        if (eitherPastStop || contested) track.Rival = next.Joint!.From;
        if (track.Rival is null && best.Likelihood <= Likelihood.Reversing) SuspectFault(track);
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
        var (from, track) = (joint.From, joint.To);
        if (from.Train!.PartedFrom != default && !joint.IsStub) IdentifyRearPart(from.Train, joint);
        var train = from.Train;
        if (from.Cleared) CheckCrossing(train, joint);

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
        (train.Head, train.Direction, train.AdvancedAt) = (joint.To, joint.Direction ?? train.Direction, Now);
        (train.DrewBackFrom, train.Presumed) = (null, false);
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

    private readonly record struct Candidate(Joint? Joint, Likelihood Likelihood)
    {
        public Train? Train => Joint?.From.Train;

        public bool IsMereOccupancy => Train is { Certainty: Certainty.Unexplained } && Likelihood < Likelihood.Signaled;

        public bool IsTrain => Train is { IsSure: true } && Likelihood >= Likelihood.Reversing;

        /// <summary>A sure train is likelier to have backed up than a shunt or a failed circuit is to have moved.</summary>
        public bool IsBetterThan(in Candidate other)
        {
            if ((IsTrain && other.IsMereOccupancy) || (IsMereOccupancy && other.IsTrain)) return IsTrain;
            return Likelihood > other.Likelihood || (Likelihood == other.Likelihood && Train!.Certainty > other.Train?.Certainty);
        }
    }
}
