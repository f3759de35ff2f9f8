namespace Telemetry.Drafting;

/// <summary>A stretch of time in which something was known to be true.</summary>
/// <param name="Began">It was known to be false just before, so the start is a change and not a first report.</param>
/// <param name="Ended">It was known to be false just after.</param>
internal readonly record struct Spell(long From, long To, bool Began, bool Ended)
{
    public long Length => To - From;
}

/// <summary>Every spell of one condition, in order.</summary>
internal sealed class Spells(List<Spell> all)
{
    public static Spells None { get; } = new([]);

    public List<Spell> All { get; } = all;

    public int Count => All.Count;

    /// <summary>Not counting each time that a recorder's gap broke one in two.</summary>
    public int Occasions => All.Take(1).Count() + All.Skip(1).Count(spell => spell.Began);

    public long Total { get; } = all.Sum(spell => spell.Length);

    public double Mean => Count == 0 ? 0 : (double)Total / Count;

    public IEnumerable<long> Starts => All.Where(spell => spell.Began).Select(spell => spell.From);

    public IEnumerable<long> Ends => All.Where(spell => spell.Ended).Select(spell => spell.To);

    public bool Covers(long time) => Touching(time, time).Any(spell => spell.To > time);

    /// <summary>True all through the settle on either side, so that lagging relays and clocks cannot explain it.</summary>
    public bool Surrounds(long time) =>
        Touching(time, time).Any(spell => spell.From < time - Draft.Settle && spell.To > time + Draft.Settle);

    public long? FirstStart(long from, long to) =>
        Touching(from, to).Where(spell => spell.Began && spell.From >= from).Select(spell => (long?)spell.From).FirstOrDefault();

    public bool EndsIn(long from, long to) => Touching(from, to).Any(spell => spell.Ended && spell.To <= to);

    public long Overlap(Spell other) =>
        Touching(other.From, other.To).Sum(spell => Math.Min(spell.To, other.To) - Math.Max(spell.From, other.From));

    /// <summary>How many of the others it shares more than settle with.</summary>
    public int Meets(IEnumerable<Spell> others) => others.Count(other => Overlap(other) > Draft.Settle);

    public IEnumerable<Spell> Touching(long from, long to)
    {
        var (low, high) = (0, All.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = All[middle].To < from ? (middle + 1, high) : (low, middle);
        }

        for (; low < All.Count && All[low].From <= to; low++) yield return All[low];
    }

    /// <summary>Joins spells across short breaks.</summary>
    public Spells Bridging(long longest)
    {
        List<Spell> joined = [];
        foreach (var spell in All)
        {
            if (joined is [.., var last] && spell.From - last.To <= longest) joined[^1] = last with { To = spell.To, Ended = spell.Ended };
            else joined.Add(spell);
        }

        return new Spells(joined);
    }
}
