using System.Runtime.InteropServices;

namespace Telemetry.Drafting;

/// <summary>
/// Learns which tracks adjoin. A train that moves from one to the next enters and leaves them in that order, and is on both
/// for a time. So does a long train on tracks with a third between them, and so do two trains that keep a timetable. What tells
/// true neighbors apart is that an occupancy has only one track before it and one after, and that they account for all of them.
/// </summary>
internal sealed class Adjacency
{
    private const long Bucket = 2 * Times.Minute;

    /// <summary>How far apart two indications of one track circuit may change.</summary>
    private const long RepeaterLag = 1200;

    private readonly Draft _draft;
    private readonly List<DraftTrack> _tracks;
    private readonly Dictionary<long, List<(int Track, Spell Spell, Visit Visit)>> _present = [];
    private readonly Dictionary<DraftTrack, TrackUse> _uses;

    private Adjacency(Draft draft)
    {
        (_draft, _tracks) = (draft, [.. draft.Tracks.Where(track => track.Trains.Count > 0)]);
        _uses = _tracks.Index().ToDictionary(track => track.Item, track => new TrackUse(track.Item, track.Index));
        foreach (var occupancy in _uses.Values.SelectMany(use => use.All))
        {
            var last = (Math.Min(occupancy.Spell.To, occupancy.Spell.From + Times.Day) + Draft.Settle) / Bucket;
            for (var bucket = (occupancy.Spell.From - RepeaterLag) / Bucket; bucket <= last; bucket++)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(_present, bucket, out _) ??= [])
                    .Add((occupancy.Of.Number, occupancy.Spell, occupancy));
            }
        }
    }

    /// <summary>The more tracks there are, the more pairs of them coincide by chance.</summary>
    private double Convincing => Math.Log(_tracks.Count) + 4;

    public static void Learn(Draft draft)
    {
        var adjacency = new Adjacency(draft);
        adjacency.FindRepeaters();
        foreach (var link in adjacency.Choose(adjacency.Candidates()))
        {
            var (from, to) = (link.From.Track, link.To.Track);
            from.Neighbors[to] = to.Neighbors[from] = from.Neighbors.GetValueOrDefault(to) + link.Taken;
            if (link.IsSure) continue;
            from.UnsureNeighbors.Add(to);
            to.UnsureNeighbors.Add(from);
        }

        foreach (var track in draft.Tracks.Where(track => track.Repeats is null))
        {
            Describe(track);

            // A busy siding is mostly occupied too, but its trains come from somewhere.
            if ((track.Neighbors.Count == 0 || track.Entry) && Polarity.Share(draft.Seen, track.Occupied) is > 0.75 and var share)
            {
                track.Doubt("id",
                    $"It reads occupied {Polarity.Percent(share)} of the time, so 1 may mean the opposite of what its name says.");
            }
        }
    }

    /// <summary>Whether one train could have made both, moving from the first track to the second.</summary>
    public static bool Passes(Spell from, Spell to) =>
        from.Ended && to.Began && from.From <= to.From && to.From <= from.To + Draft.Settle && from.To <= to.To && from != to;

    /// <summary>The log of how much likelier a count is if it is the usual one than if chance alone made it.</summary>
    public static double Surprise(int count, double chance) => count <= chance ? 0 : (count * Math.Log(count / chance)) - count + chance;

    /// <summary>A track with one neighbor is the end of what is recorded, even if the trains in these logs all turned back there.</summary>
    /// <param name="unexplained">How many times a train appeared or vanished on it.</param>
    public static bool IsEntry(DraftTrack track, int unexplained) =>
        track.Neighbors.Count == 1 || unexplained > track.Changes.Count() * 0.03;

    private static void Describe(DraftTrack track)
    {
        if (track.Neighbors.Count == 0)
        {
            track.Doubt("id", "No train was seen to pass between it and another track, so a train that vanishes here is not noticed.");
            return;
        }

        var passed = track.Neighbors.Select(neighbor => $"{neighbor.Key.NameFrom(track.Site)} {Draft.Often(neighbor.Value)}");
        track.Note("neighbors", $"Trains passed to or from {string.Join(", ", passed)}.", track.Neighbors.Values.Min() < Draft.Enough);
        foreach (var other in track.UnsureNeighbors)
            track.Doubt("neighbors", $"The trains that passed to or from {other.NameFrom(track.Site)} may be coincidence.");

        var alone = track.Changes.Count(track.IsAlone);
        track.Entry = IsEntry(track, alone);
        if (track.Entry)
        {
            track.Note("entry", alone == 0 ? "Nothing was seen beyond it." : $"Trains appeared or vanished here {Draft.Often(alone)}.",
                doubtful: alone < Draft.Enough || track.Neighbors.Count > 1);
        }
    }

    private void FindRepeaters()
    {
        foreach (var (number, track) in _tracks.Index())
        {
            var counts = Coinciding(_uses[track], (other, own) =>
                Math.Abs(other.From - own.From) <= RepeaterLag && Math.Abs(other.To - own.To) <= RepeaterLag);
            var (first, twin) = _tracks.Take(number).Index().FirstOrDefault(other => other.Item.Repeats is null
                && counts[other.Index] >= Math.Max(2, 0.8 * Math.Max(track.Trains.Count, other.Item.Trains.Count)));
            if (twin is null) continue;
            (track.Repeats, twin.RepeatedBy) = (twin, track);
            track.Doubt("id", $"It changed with {twin.NameFrom(track.Site)} {Draft.Often(counts[first])}, "
                + "so it is taken for the same track circuit and left out of routes.");
        }
    }

    /// <summary>By the number of each other track, how many of this one's occupancies begin with one of its own that fits.</summary>
    private int[] Coinciding(TrackUse use, Func<Spell, Spell, bool> fits)
    {
        var counts = new int[_tracks.Count];
        foreach (var own in use.All.Where(own => own.Spell.Began))
        {
            foreach (var (number, spell, _) in _present[own.Spell.From / Bucket])
            {
                if (number != use.Number && fits(spell, own.Spell)) counts[number]++;
            }
        }

        return counts;
    }

    private List<Link> Candidates()
    {
        var uses = _uses.Values.Where(use => use.Track.Repeats is null).ToList();
        var counts = uses.ToDictionary(to => to, to => Coinciding(to, Passes));
        Dictionary<(TrackUse From, TrackUse To), Link> links = [];
        foreach (var to in uses)
        {
            var into = new Link?[_tracks.Count];
            foreach (var from in uses.Where(from => counts[to][from.Number] > 0))
            {
                var (count, back) = (counts[to][from.Number], counts[from][to.Number]);
                var mayBeComplete = count + back >= 0.95 * Math.Min(from.Whole, to.Whole);
                if (mayBeComplete || from.Track.Site == to.Track.Site || Surprise(count, from, to) >= Convincing)
                    links[(from, to)] = into[from.Number] = new Link(from, to);
            }

            foreach (var own in to.All.Where(own => own.Spell.Began))
            {
                foreach (var (number, spell, other) in _present[own.Spell.From / Bucket])
                {
                    if (into[number] is { } link && Passes(spell, own.Spell)) link.Moves.Add((other, own));
                }
            }
        }

        foreach (var link in links.Values)
        {
            var back = links.GetValueOrDefault((link.To, link.From))?.Moves ?? [];
            var passed = link.Moves.Concat(back).SelectMany(move => new[] { move.From, move.To }).ToHashSet();
            link.IsComplete = link.From.IsAllIn(passed) || link.To.IsAllIn(passed);
            if (!link.IsComplete || !(link.IsLocal || passed.Count >= 2 * Draft.Enough || _draft.Seen.Covered < Times.Hour)) continue;
            foreach (var (from, to) in link.Moves) to.Behind.Add(from);
        }

        // A long train is on three tracks at once, and the outer two do not adjoin. Another train is between them only now and then.
        static bool Skips(Link link, (Visit From, Visit To) move) => move.To.Behind.Exists(between =>
            between.Behind.Contains(move.From) && (!link.IsLocal || between.Of.Track.Site == link.To.Track.Site));
        return [.. links.Values.Where(link =>
        {
            var moves = link.Moves.Concat(links.GetValueOrDefault((link.To, link.From))?.Moves ?? []).ToList();
            return moves.Count(move => Skips(link, move)) <= moves.Count * 0.85;
        })];
    }

    /// <summary>Takes the best-founded links first. Each that is taken leaves fewer occupancies for chance to pair.</summary>
    private List<Link> Choose(List<Link> links)
    {
        List<Link> chosen = [];
        var complete = links.FindAll(link => link.IsComplete);
        foreach (var (round, lastResort) in new[] { (complete, false), (links, false), (complete, true) })
        {
            for (var before = -1; before != chosen.Count;)
            {
                before = chosen.Count;
                var queue = new PriorityQueue<Link, double>(round.Where(link => !link.IsChosen).Select(link => (link, -Merit(link))));
                while (queue.TryDequeue(out var link, out var earlier))
                {
                    if (-Merit(link) is var now && now > earlier) queue.Enqueue(link, now);
                    else if (IsBelieved(link, lastResort)) chosen.Add(link.Choose(isSure: lastResort ? link.IsLocal : link.IsComplete));
                }
            }
        }

        // The two tracks of a meet seem to pass every train between them, yet are left with few that nothing else explains. And where
        // trains leave the territory as others enter it, chance pairs some and leaves many over on both sides.
        var taken = chosen.ToDictionary(link => (link.From, link.To), link => link.Taken);
        return chosen.FindAll(link => link.Taken > 0).FindAll(link => link.IsComplete
            ? 2 * (link.Taken + taken.GetValueOrDefault((link.To, link.From))) >= Math.Min(link.From.Whole, link.To.Whole)
            : Math.Min(link.From.Unfollowed, link.To.Unheralded) <= link.Taken / 4);
    }

    /// <param name="lastResort">A log of a few trains can convince of nothing, but is still worth a draft.</param>
    private bool IsBelieved(Link link, bool lastResort)
    {
        var (open, most) = (link.Open.Count(), Math.Min(link.From.Unfollowed, link.To.Unheralded));
        var least = link.IsLocal || _draft.Seen.Covered < Times.Hour ? 1 : 2;
        return open > 0 && open >= most * 0.2 && (Surprise(link) >= Convincing || (lastResort && open >= least));
    }

    /// <summary>One recorder's tracks are at least near each other.</summary>
    private double Merit(Link link) => (Surprise(link) + 1) * (link.IsLocal ? 1.25 : 1);

    private double Surprise(Link link) => Surprise(link.Open.Count(), link.From, link.To);

    /// <summary>Against the count for two tracks whose trains are unrelated.</summary>
    private double Surprise(int count, TrackUse from, TrackUse to)
    {
        var window = Math.Min(from.Track.Trains.Mean, to.Track.Trains.Mean) + Draft.Settle;
        var chance = (double)Math.Max(count, from.Unfollowed) * Math.Max(count, to.Unheralded) * window / _draft.Seen.Covered;
        return Surprise(count, chance);
    }
}
