using System.Runtime.InteropServices;

namespace Telemetry.Detection;

/// <summary>One spell of occupancy of a track.</summary>
/// <param name="Cleared">It ended with the track going clear, and the track has not been unknown since.</param>
internal record struct Spell(long Start, long? End, bool HoldsTrain, bool Cleared);

/// <summary>
/// Decides whether each occupancy of a track holds a train. It does if the track is open-ended or was unknown before, a
/// neighbor is occupied or unknown within settle either side of its start, it follows such an occupancy within 5 s, or it ends
/// a train-lost.
/// </summary>
internal sealed class Occupancy : Watch
{
    private readonly Fact _occupied;
    private readonly Fact[] _neighbors;
    private readonly bool _openEnded;
    private readonly long _settle;

    // A bobbing relay can begin several spells within the settle that the first must wait for its neighbors.
    private readonly List<Spell> _undecided = new(2);
    private Occupancy[] _nearby = [];
    private Spell _decided;
    private FindingHandle _unexplained;

    private Occupancy(Plant plant, Track track) : base(plant)
    {
        (Track, _openEnded, _settle) = (track, track.IsOpenEnded, track.Site.Timing.Settle);
        _occupied = plant.Occupied(track);
        _neighbors = track.Neighbors.Facts(plant.Occupied);
        Listen(_occupied);
    }

    public Track Track { get; }

    public bool LastHeldTrain => _undecided.Count == 0 && _decided.HoldsTrain;

    /// <summary>Up to when a train was lost from this track.</summary>
    public long LostUntil { get; set; } = Times.Never;

    public static IEnumerable<Occupancy> WatchAll(Plant plant)
    {
        var all = plant.Territory.Tracks.ToDictionary(track => track, track => new Occupancy(plant, track));
        foreach (var (track, occupancy) in all) occupancy._nearby = [occupancy, .. track.Neighbors.Select(neighbor => all[neighbor])];
        return all.Values;
    }

    public override void Update()
    {
        if (_occupied.IsTrue)
        {
            var explained = _openEnded || _occupied.Was == Truth.Unknown || NeighborInUseSince(Now - _settle) || EndsTrainLost();
            _undecided.Add(new Spell(Now, null, explained, Cleared: false));
            Decide();
            return;
        }

        ref var latest = ref _undecided.Count > 0 ? ref CollectionsMarshal.AsSpan(_undecided)[^1] : ref _decided;
        latest.End ??= _occupied.Since;
        latest.Cleared = _occupied.Fell;
        Plant.Ledger.End(ref _unexplained, _occupied.Since);
    }

    /// <summary>A neighbor was unknown after all, so this may have been a train.</summary>
    public override void Withdrawn(FindingHandle finding) => _decided.HoldsTrain |= finding == _unexplained;

    protected override void KeepOwn(Keeper keeper) =>
        LostUntil = keeper.List(_undecided).Field(ref _decided).Field(ref _unexplained).Kept(LostUntil);

    protected override void OnAlarm() => Decide();

    private void Decide()
    {
        while (_undecided.Count > 0)
        {
            var spell = _undecided[0];
            if (LossOfShunt.Between(_decided, spell))
            {
                spell.HoldsTrain = true;
                Raise(LossOfShunt.Describe(Track, _decided, spell));
            }
            else if (!spell.HoldsTrain && Now <= spell.Start + _settle)
            {
                WakeAfter(spell.Start + _settle);
                return;
            }
            else if (!spell.HoldsTrain && !(spell.HoldsTrain = NeighborInUseSince(spell.Start - _settle)))
            {
                var finding = Raise(UnexplainedOccupancy.Describe(Track, spell));
                if (spell.End is null) _unexplained = finding;
            }

            _decided = spell;
            _undecided.RemoveAt(0);
        }
    }

    private bool NeighborInUseSince(long time)
    {
        foreach (var neighbor in _neighbors)
        {
            if (neighbor.AtAnyTimeSince(time) != Truth.False) return true;
        }

        return false;
    }

    private bool EndsTrainLost()
    {
        foreach (var occupancy in _nearby)
        {
            if (occupancy.LostUntil >= Now) return true;
        }

        return false;
    }
}
