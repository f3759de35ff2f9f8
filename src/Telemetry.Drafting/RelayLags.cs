namespace Telemetry.Drafting;

/// <summary>
/// Finds the tracks whose relays lag, as on coded track. A train cannot leave a track after it has left the next, nor be on neither.
/// What the logs show is only the part of the lag that the trains' own length did not hide.
/// </summary>
internal static class RelayLags
{
    private const long LongestLag = 10 * Times.Second;

    /// <summary>Two indications of one track circuit may differ by this much.</summary>
    private const long ShortestLag = 1200;

    /// <summary>Only short, fast trains show a lag, and only in one direction at each end of the track.</summary>
    private const double LeastShare = 0.15;

    private const int MostSampled = 8;

    public static void Learn(Draft draft)
    {
        List<Stay> stays = [.. draft.Tracks.SelectMany(track => track.Trains.All, (track, spell) => new Stay(track, spell))];
        var ends = stays.Where(stay => stay.Spell.Ended).ToLookup(stay => stay.Spell.To / LongestLag);
        IEnumerable<Lag> EndedBefore(Stay stay, long time) => ends[time / LongestLag].Concat(ends[(time / LongestLag) - 1])
            .Select(other => new Lag(stay, other, time - other.Spell.To))
            .Where(lag => lag.Other.Track != stay.Track && lag.Time is > ShortestLag and <= LongestLag);

        var pickUps = Convincing(draft, stays.Where(stay => stay.Spell.Ended).SelectMany(stay => EndedBefore(stay, stay.Spell.To))
            .Where(lag => lag.Other.Spell.From > lag.Slow.Spell.From + ShortestLag));
        var drops = Convincing(draft, stays.Where(stay => stay.Spell.Began).SelectMany(stay => EndedBefore(stay, stay.Spell.From))
            .Where(lag => lag.Time > Draft.Settle)).FindAll(lags => !WentElsewhere(draft, lags));

        foreach (var lags in pickUps.SelectMany(lags => lags).GroupBy(lag => lag.Slow.Track))
            lags.Key.ClearTime = Describe(lags, "clear_time", "picked up", "the train had left the next track");
        foreach (var lags in drops.SelectMany(lags => lags).GroupBy(lag => lag.Slow.Track))
            lags.Key.ShuntTime = Describe(lags, "shunt_time", "dropped", "the train had left the track before");
        foreach (var track in draft.Tracks.Where(track => track.ClearTime + track.ShuntTime > 0)) TakeOutLag(track);
    }

    /// <summary>The lags of each pair of tracks that has too many for chance.</summary>
    private static List<List<Lag>> Convincing(Draft draft, IEnumerable<Lag> all)
    {
        var enough = Math.Log(draft.Tracks.Count()) + 1;
        return [.. all.GroupBy(lag => (Slow: lag.Slow.Track, Other: lag.Other.Track)).Where(pair =>
        {
            var (count, trains) = (pair.Count(), pair.Key.Slow.Trains.Count);
            var chance = (double)trains * pair.Key.Other.Trains.Count * LongestLag / draft.Seen.Covered;
            return count >= Math.Max(2, trains * LeastShare) && Adjacency.Surprise(count, chance) >= enough;
        }).Select(pair => pair.ToList())];
    }

    /// <summary>A short train on a short track is on neither of the tracks beside it.</summary>
    private static bool WentElsewhere(Draft draft, List<Lag> lags)
    {
        var sample = lags.Take(MostSampled).ToList();
        bool Holds(DraftTrack between, Lag lag) =>
            Joints.After(between.Trains, lag.Other.Spell) is not null || Joints.Before(between.Trains, lag.Slow.Spell) is not null;
        return draft.Tracks.Any(between => sample.Count(lag => Holds(between, lag)) * 2 > sample.Count);
    }

    /// <returns>The longest lag, in whole seconds.</returns>
    private static long Describe(IGrouping<DraftTrack, Lag> lags, string key, string verb, string cause)
    {
        var longest = lags.Max(lag => lag.Time);
        lags.Key.Doubt(key, $"It {verb} up to {Times.Spoken(longest)} after {cause}, {Draft.Often(lags.Count())}. "
            + "On coded track the true time may be longer, as may 'propagation'. Otherwise the circuit may be failing.");
        return (longest + Times.Second - 1) / Times.Second * Times.Second;
    }

    private static void TakeOutLag(DraftTrack track) => track.Trains = new Spells(track.Trains.All.ConvertAll(spell => spell with
    {
        From = spell.Began ? spell.From - Math.Max(0, track.ShuntTime - Draft.Settle) : spell.From,
        To = spell.Ended ? Math.Max(spell.From + 1, spell.To - track.ClearTime) : spell.To,
    })).Bridging(0);

    private readonly record struct Stay(DraftTrack Track, Spell Spell);

    /// <param name="Time">How long after the other track cleared the slow one changed.</param>
    private readonly record struct Lag(Stay Slow, Stay Other, long Time);
}
