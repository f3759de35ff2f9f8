namespace Telemetry.Drafting;

/// <summary>Finds the joint at which each signal stands: a train that crosses it puts the signal to stop at once.</summary>
internal sealed class SignalPlaces(Draft draft, Joints joints)
{
    /// <summary>A slow-release relay or a code line may report the signal later than the track.</summary>
    private const long Lag = 5 * Times.Second;

    /// <summary>Any track at all is entered as the signal drops now and then.</summary>
    private const double LeastShare = 0.05;

    private readonly ILookup<long, (DraftTrack Track, Spell Spell)> _entries = draft.Tracks.Where(track => track.Repeats is null)
        .SelectMany(track => track.Trains.All.Where(spell => spell.Began), (track, spell) => (Track: track, Spell: spell))
        .ToLookup(entry => entry.Spell.From / Times.Second);

    public static void Learn(Draft draft, Joints joints)
    {
        var finder = new SignalPlaces(draft, joints);
        foreach (var signal in draft.Signals)
        {
            if (signal.MayBeInverted) finder.SettlePolarity(signal);
            Settle(signal, finder.Places(signal, signal.Proceed));
        }

        foreach (var same in draft.Signals.Where(signal => signal.Approach is not null).GroupBy(signal => (signal.Approach, signal.First)))
        {
            foreach (var (signal, other) in same.SelectMany(signal => same.Where(other => other != signal).Take(1), (a, b) => (a, b)))
                signal.Doubt("routes", $"{other.NameFrom(signal.Site)} seems to stand at the same joint. They may be heads of one signal.");
        }
    }

    private static void Settle(DraftSignal signal, List<Place> places)
    {
        var cleared = signal.Proceed.Count == 0 ? "Never seen at proceed" : $"At proceed {Draft.Often(signal.Proceed.Occasions)}";
        if (places is not [var best, ..])
        {
            signal.Doubt("id", $"{cleared}, and no train was seen to take it. It is not judged until it has a route.");
            return;
        }

        (signal.First, signal.Approach, signal.Acceptances) = (best.First, best.Approach, best.Trains);
        signal.Note("id",
            $"{cleared}, and put to stop {Draft.Often(best.Trains.Count)} by a train entering {best.First.NameFrom(signal.Site)}.");
        if (best.Approach is not null)
            signal.Note("approach", $"{Words.Counted(best.Trains.Count, "train")} came from it.", best.Trains.Count < Draft.Enough);
        if (places is [_, var rival, ..] && rival.Weight > best.Weight * 0.5)
        {
            var from = rival.Approach is null ? "" : $" from {rival.Approach.NameFrom(signal.Site)}";
            signal.Doubt("routes", $"Trains entering {rival.First.NameFrom(signal.Site)}{from} also put it to stop, "
                + $"{Draft.Often(rival.Trains.Count)}, so it may stand there.");
        }
    }

    private void SettlePolarity(DraftSignal signal)
    {
        var inverted = new Condition.Not(signal.Aspects[0].When);
        var spells = draft.Seen.When(inverted);
        int Taken(Spells proceed) => Places(signal, proceed).FirstOrDefault()?.Trains.Count ?? 0;

        var (atOne, atZero) = (Taken(signal.Proceed), Taken(spells));
        if (atZero > atOne) (signal.Aspects, signal.Proceed) = ([("proceed", inverted)], spells);
        signal.Doubt("aspects", "On some railroads this name means proceed, and on others stop. "
            + $"Trains put it to 0 {Draft.Often(atOne)}, and to 1 {Draft.Often(atZero)}.");
    }

    /// <summary>The likeliest first.</summary>
    private List<Place> Places(DraftSignal signal, Spells proceed)
    {
        var drops = proceed.All.FindAll(spell => spell.Ended);
        var coinciding = drops.SelectMany(EntriesAtEndOf, (drop, entry) => (entry.Track, Taken: new Acceptance(drop, entry.Spell)))
            .GroupBy(entry => entry.Track, entry => entry.Taken);

        List<Place> places = [];
        foreach (var trains in coinciding.Where(trains => trains.Count() >= drops.Count * LeastShare))
        {
            // A track in its route is not entered with the signal staying at proceed.
            var first = trains.Key;
            if (first.Trains.Starts.Count(time => proceed.Covers(time - Draft.Settle) && proceed.Covers(time + Lag)) > trains.Count() / 2)
                continue;

            // Where trains come from beyond what is recorded, a neighbor is occupied only by chance.
            var left = trains.ToList();
            bool CameFrom(DraftTrack track, Acceptance train) =>
                Joints.Before(track.Trains, train.Entry) is not null && joints.Open(first, train.Entry).Contains(track);
            while (left.Count > 0)
            {
                var approach = first.Neighbors.Keys.MaxBy(track => left.Count(train => CameFrom(track, train)));
                if (approach is not null && left.Count(train => CameFrom(approach, train)) < left.Count * 0.3) approach = null;
                var came = left.ToLookup(train => approach is null || CameFrom(approach, train));
                places.Add(Weigh(signal, new Place(approach, first, [.. came[true]]), drops.Count));
                left = [.. came[false]];
            }
        }

        return [.. places.Where(place => place.Weight > 0).OrderByDescending(place => place.Weight)];
    }

    /// <summary>
    /// Trains elsewhere put a signal to stop too, by chance or by tumbling it down, so its own recorder's tracks count for more.
    /// </summary>
    private static Place Weigh(DraftSignal signal, Place place, int drops)
    {
        bool IsLocal(DraftTrack? track) => track is not null && (track.Site == signal.Site || track.RepeatedBy?.Site == signal.Site);

        var count = place.Trains.Count;
        var nearness = IsLocal(place.First) || IsLocal(place.Approach) ? (count < drops * LeastShare ? 0 : IsLocal(place.First) ? 1 : 0.8)
            : count >= drops * 0.2 && (count >= Draft.Enough || (count == drops && signal.Site.Tracks.Count == 0)) ? 0.3
            : 0;

        // Of two short tracks entered within the lag, the signal answers the first.
        var lag = place.Trains.Average(train => train.Proceed.To - train.Entry.From);
        return place with { Weight = count * nearness * (lag < -Times.Second ? 0.4 : 1 + (lag / (20.0 * Lag))) };
    }

    private IEnumerable<(DraftTrack Track, Spell Spell)> EntriesAtEndOf(Spell proceed)
    {
        var (from, to) = (Math.Max(proceed.From, proceed.To - Lag), proceed.To + Draft.Settle);
        for (var second = from / Times.Second; second <= to / Times.Second; second++)
        {
            foreach (var entry in _entries[second].Where(entry => entry.Spell.From >= from && entry.Spell.From <= to)) yield return entry;
        }
    }

    private sealed record Place(DraftTrack? Approach, DraftTrack First, List<Acceptance> Trains, double Weight = 0);
}
