using System.Runtime.InteropServices;
using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.TrackCircuits;

/// <summary>
/// unexplained-occupancy (236.51(a), .11): a track drops with no train that could have reached it, or what stayed behind a train
/// clears by itself.
/// </summary>
internal sealed class UnexplainedOccupancy : Watch
{
    // Those that wait for a slow neighbor to account for them, and those whose finding is open. A bobbing relay has several.
    private readonly List<Spell> _spells = new(4);

    public UnexplainedOccupancy(Plant plant) : base(plant) => Listen();

    public void Began(FollowedTrack track)
    {
        _spells.Add(new Spell(track.Number, Now, Now + TrainFollower.LongestDropLag(track)));
        WakeNoLaterThan(_spells[^1].DueAt);
    }

    public void Ended(FollowedTrack track, bool wasTrain)
    {
        var index = _spells.Count - 1;
        while (index >= 0 && _spells[index].Track != track.Number) index--;
        if (index < 0) return;

        var spell = _spells[index];
        if (spell.DueAt != Train.NotDue && !wasTrain && track.Occupied.IsFalse)
        {
            _spells[index] = spell with { End = Now };
            return;
        }

        _spells.RemoveAt(index);
        if (!wasTrain) Plant.Ledger.End(ref spell.Finding, track.Occupied.Since);
        else if (spell.DueAt == Train.NotDue) Plant.Ledger.Withdraw(spell.Finding, "It proved to be a train.");
        else TellEarlierLoss(track, spell.Start);
    }

    public void ClearedByItself(Train train, FollowedTrack track)
    {
        var summary = track.DroppedTogether
            ? $"Track {track.Track.Located()} dropped together with the one next to it, and no train followed: "
                + "look for a failed joint or a dip in the power."
            : $"Track {track.Track.Located()} stayed occupied with no train known to be on it, and then cleared by itself: "
                + "look for a failed circuit, or for standing cars that have lost shunt.";
        var claim = new Claim(Rule.UnexplainedOccupancy, track.Track, train.PartedAt, summary)
        {
            End = track.Occupied.Since,
            Timed = true,
            UsualInWork = true,
        };
        Raise(claim.Citing(track.Track.Neighbors));
    }

    /// <summary>A neighbor was unknown after all, so this may have been a train.</summary>
    public override void Withdrawn(FindingHandle finding)
    {
        var index = _spells.FindIndex(spell => spell.Finding == finding);
        if (index < 0) return;
        TrainFollower.MayBeTrain(Plant.Trains.Map.Tracks[_spells[index].Track]);
        _spells.RemoveAt(index);
    }

    public override bool TakeOver(Finding open)
    {
        if (open.Rule != Rule.UnexplainedOccupancy || Plant.Trains.Map.SubjectOf(open) is not { Occupied.IsTrue: true } track) return false;
        _spells.RemoveAll(spell => spell.Track == track.Number && spell.DueAt != Train.NotDue);
        var finding = Plant.Ledger.Reopen(open, this, timed: true, track.Track);
        _spells.Add(new Spell(track.Number, open.Start, Train.NotDue) { Finding = finding });
        track.Unexplained = true;
        return true;
    }

    protected override void SerializeOwn(StateSerializer state) => state.List(_spells);

    protected override void OnAlarm()
    {
        for (var index = 0; index < _spells.Count; index++)
        {
            ref var spell = ref CollectionsMarshal.AsSpan(_spells)[index];
            if (spell.DueAt < Now && !Decide(ref spell)) _spells.RemoveAt(index--);
            else if (spell.DueAt != Train.NotDue) WakeNoLaterThan(spell.DueAt);
        }
    }

    /// <summary>A neighbor that was unknown, or that took a train a moment later, may have been where it came from.</summary>
    private static bool MayHaveComeFromNextDoor(FollowedTrack track, long start)
    {
        foreach (var joint in track.Joints)
        {
            var since = start - track.DropLag;
            var arrived = joint.To.Train is { IsSure: true } && joint.To.OccupiedAt >= start;
            if ((joint.To.WasUnknownSince(since) || arrived) && joint.IsJoinedSince(since)) return true;
        }

        return false;
    }

    /// <returns>Whether it has a finding that is still open.</returns>
    private bool Decide(ref Spell spell)
    {
        var track = Plant.Trains.Map.Tracks[spell.Track];
        spell.DueAt = Train.NotDue;
        if (MayHaveComeFromNextDoor(track, spell.Start))
        {
            if (spell.End is null) TrainFollower.MayBeTrain(track);
            return false;
        }

        var summary = $"Track {track.Track.Located()} showed occupied with no train that could have reached it: "
            + "look for a broken rail, a failed joint or a bobbing relay.";
        var claim = new Claim(Rule.UnexplainedOccupancy, track.Track, spell.Start, summary)
        {
            End = spell.End,
            Timed = true,
            UsualInWork = true,
        };
        spell.Finding = Raise(claim.Citing(track.Track, through: spell.Start).Citing(track.Track.Neighbors));
        return spell.End is null;
    }

    /// <summary>The track showed a train before the one in its rear did, and had already lost it once by then.</summary>
    private void TellEarlierLoss(FollowedTrack track, long regained)
    {
        for (var index = _spells.Count - 1; index >= 0; index--)
        {
            if (_spells[index] is not { End: { } lost } earlier || earlier.Track != track.Number) continue;
            Raise(LossOfShunt.Describe(Plant, track.Train, track.Track, lost, regained));
            regained = earlier.Start;
            _spells.RemoveAt(index);
        }
    }

    private record struct Spell(int Track, long Start, long DueAt, long? End = null)
    {
        public FindingHandle Finding;
    }
}
