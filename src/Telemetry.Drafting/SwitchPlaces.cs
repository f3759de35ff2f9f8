namespace Telemetry.Drafting;

/// <summary>Finds how each switch is worked, and the track that it lies in: the one whose trains keep it locked.</summary>
internal static class SwitchPlaces
{
    /// <summary>A track is proved to lock a switch once chance would have released it under a train this often.</summary>
    private const double Proof = 4;

    public static void Learn(Draft draft)
    {
        foreach (var points in draft.Switches)
        {
            LearnKind(points);
            var tracks = points.Site.Tracks.Where(track => !track.IsBlock).Select(track => track.Repeats ?? track).Distinct().ToList();
            List<long> releases = [.. points.Releases];
            foreach (var track in tracks)
            {
                var underTrains = releases.Count(track.Trains.Surrounds) + points.WhenUnlocked.Meets(track.Trains.All);
                if (underTrains > releases.Count / 50) continue;
                points.LockedBy[track] = (double)releases.Count * track.Trains.Total / draft.Seen.Covered >= Proof;
            }

            // A switch that is thrown by hand is often thrown with the train standing at it.
            Place(points, points.LockedBy.Count == 0 && points.Kind != SwitchKind.Power ? tracks : [.. points.LockedBy.Keys], releases);
        }
    }

    private static void LearnKind(DraftSwitch points)
    {
        // A machine starts as soon as it is called, and is not left unlocked to be thrown there and back.
        var openings = points.WhenUnlocked.All.FindAll(spell => spell is { Began: true, Ended: true });
        var byHand = openings.Count(spell => points.Throws.FindAll(thrown => thrown.Left >= spell.From && thrown.Left <= spell.To)
            is [var first, _, ..] && first.Left - spell.From > 5 * Times.Second);
        var mostlyLocked = points.WhenUnlocked.Total < (points.WhenNormal.Total + points.WhenReverse.Total) * 0.1;
        if (points.Kind == SwitchKind.ElectricLock || (mostlyLocked && byHand > openings.Count / 2))
        {
            points.Kind = SwitchKind.ElectricLock;
            points.Note("kind", $"Unlocked {Draft.Often(openings.Count)}, and then thrown there and back {Draft.Often(byHand)}.",
                doubtful: byHand == 0);
        }
    }

    private static void Place(DraftSwitch points, List<DraftTrack> candidates, List<long> releases)
    {
        var ranked = candidates.Select(track => (Track: track, Freed: FreedBy(track, releases), Junction: track.Neighbors.Count > 2))
            .OrderByDescending(entry => entry.Freed).ThenByDescending(entry => entry.Junction)
            .ThenByDescending(entry => points.LockedBy.GetValueOrDefault(entry.Track))
            .ThenByDescending(entry => entry.Track.Id.Equals($"{points.Id}T", StringComparison.OrdinalIgnoreCase))
            .ThenByDescending(entry => entry.Track.Trains.Count > 0).ThenBy(entry => entry.Track.Trains.Mean).ToList();
        if (ranked is not [var best, ..])
        {
            points.Doubt("track", "No track of its recorder was always clear when it was released, so its own is not known.");
            return;
        }

        points.Track = best.Track;
        var rivals = ranked.Skip(1).Where(rival => rival.Freed * 2 >= best.Freed && (rival.Junction || !best.Junction)).ToList();
        var sure = releases.Count >= Draft.Enough && points.LockedBy.ContainsKey(best.Track) && rivals.Count == 0;
        var clear = releases.Count(time => !best.Track.Trains.Surrounds(time));
        var grounds = releases.Count == 0
            ? "A guess, with no release to go by."
            : $"Clear at {clear:N0} of {Words.Counted(releases.Count, "release")}.";
        if (rivals.Count > 0) grounds += $" It could also be {Words.Some(rivals.Select(rival => rival.Track.NameFrom(points.Site)))}.";
        points.Note("track", grounds, doubtful: !sure);
        points.LockedBy[best.Track] = sure || points.LockedBy.GetValueOrDefault(best.Track);
    }

    /// <summary>How many releases came the same short time after the track cleared, as a loss-of-shunt timer makes them.</summary>
    private static int FreedBy(DraftTrack track, List<long> releases)
    {
        var delays =
            releases.SelectMany(time => track.Trains.Touching(time - Times.Minute, time).TakeLast(1), (time, train) => time - train.To)
            .Order().ToList();
        var alike = delays.Count(delay => Math.Abs(delay - delays[delays.Count / 2]) <= Times.Second);
        return alike >= Draft.Enough && alike >= releases.Count * 0.2 ? alike : 0;
    }
}
