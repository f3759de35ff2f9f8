using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Trains;

// Whether a track that drops had only lost shunt under the train that seemed to leave it.
internal sealed partial class TrainFollower
{
    /// <summary>No train that has run onto a track backs off it and runs onto it again so quickly.</summary>
    private const long QuickestSecondTry = 10 * Times.Second;

    /// <summary>No crew parts a train and couples it again so quickly.</summary>
    private const long QuickestRecoupling = 30 * Times.Second;

    /// <summary>The track that a train is leaving had already cleared, which is lawful only while the next may be slow to drop.</summary>
    private void CheckCrossing(Train train, Joint joint)
    {
        var (from, track) = (joint.From, joint.To);
        var unseen = Now - from.Occupied.Since;
        var returning = track == train.DrewBackFrom && from.Occupied.Since - train.DrewBackAt <= OneMove;
        if (returning && unseen > track.Track.ShuntTime) Rules.ShuntLost(train, track, train.DrewBackAt);
        else if (unseen > track.DropLag) Rules.ShuntLost(train, from, from.Occupied.Since);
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
            var partedThen = neighbor.PartedFrom == track.LeftBy && neighbor.PartedAt == clearedAt;
            if (neighbor.Name == track.LeftBy) train = neighbor;
            else if (partedThen && joint.Back.Accepted() is null) rear = joint.To;
        }

        if (train is null || train.Certainty == Certainty.Unexplained || track.DroppedTogether) return false;
        var followed = Candidates(track, except: train).Best.Likelihood >= Likelihood.Onward;
        if (rear is null && (Now - clearedAt > Plant.LossOfShuntTime || followed)) return false;

        _register.Assign(track, train, track.StayBegan);
        if (rear is not null) Absorb(train, rear, barred: null, clearedAt);
        Rules.ShuntLost(train, track, clearedAt);
        return true;
    }
}
