using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;

namespace Telemetry.Live.Tests;

/// <summary>An event's identity, as event_log's sort key has it.</summary>
internal readonly record struct StoredEventId(int Unit, long Time, long Seq, ushort Ordinal, int Point, Value Value)
{
    public static StoredEventId Of(in Event of) => new(of.Unit, of.Time, of.Seq, of.Ordinal, of.Point, of.Value);
}

/// <summary>The tables of events, in memory.</summary>
/// <param name="stamp">Gives the store's time in microseconds, never the same twice.</param>
internal sealed class FakeEvents(NameTable names, Func<long> stamp)
{
    private readonly Dictionary<int, Dictionary<StoredEventId, (Event Event, long StoredAt)>> _byUnit = [];
    private readonly Dictionary<(string Territory, string Unit), UnitHearing> _hearings = [];

    // As though ClickHouse never merged an event's copies.
    private readonly Dictionary<StoredEventId, (int Territory, long StoredAt)> _firstCopies = [];

    /// <summary>When each event first came, in milliseconds, whether or not it has since been deleted.</summary>
    public Dictionary<StoredEventId, long> FirstStored { get; } = [];

    public long DeletedThrough { get; private set; } = Times.Never;

    /// <summary>Rises only for damage that the store notices.</summary>
    public long DamagedThrough { get; private set; } = Times.Never;

    /// <summary>The most events that one answer holds.</summary>
    public int Page { get; init; } = 10_000;

    /// <summary>How many events have been read back, as a measure of work.</summary>
    public long EventsRead { get; private set; }

    public void Insert(IEnumerable<Event> events)
    {
        var at = stamp();
        foreach (var added in events)
        {
            if (!_byUnit.TryGetValue(added.Unit, out var rows)) _byUnit[added.Unit] = rows = [];
            if (!rows.ContainsKey(StoredEventId.Of(added))) _firstCopies[StoredEventId.Of(added)] = (added.Territory, at);
            rows[StoredEventId.Of(added)] = (added, at);
            FirstStored.TryAdd(StoredEventId.Of(added), at / 1000);

            Add(new UnitHearing(names[added.Territory], names[added.Unit], added.Time, Math.Min(added.Time, at / 1000), at / 1000));
        }
    }

    public void Add(UnitHearing hearing)
    {
        var known = _hearings.GetValueOrDefault((hearing.Territory, hearing.Unit)) ?? hearing;
        _hearings[(hearing.Territory, hearing.Unit)] = hearing with
        {
            First = Math.Min(known.First, hearing.First),
            Last = Math.Max(known.Last, hearing.Last),
            LastStored = Math.Max(known.LastStored, hearing.LastStored),
        };
    }

    public void Expire(long through)
    {
        DeletedThrough = through;
        Delete(Times.Never, through);
    }

    public void Damage(long after, long through, bool isNoticed)
    {
        Delete(after, through);
        if (isNoticed) DamagedThrough = Math.Max(DamagedThrough, through);
    }

    public List<UnitHearing> Hearings(string territory, IReadOnlyList<string> recorders)
    {
        HashSet<string> units = [.. recorders, .. _hearings.Keys.Where(key => key.Territory == territory).Select(key => key.Unit)];
        return [.. _hearings.Values.Where(hearing => units.Contains(hearing.Unit))];
    }

    public List<EventSpan> Spans(EventRange range, long storedAfter) =>
    [
        .. In(range).Where(row => row.StoredAt > storedAfter).GroupBy(
            row => (row.Event.Unit, row.Event.Territory, row.Event.Time / Times.Day),
            (key, rows) => new EventSpan(
                names[key.Unit], names[key.Territory],
                rows.Min(row => row.Event.Time), rows.Max(row => row.Event.Time), rows.Max(row => row.StoredAt))),
    ];

    public bool HadAll(EventRange range, string territory, long storedBy) => In(range)
        .Select(row => _firstCopies[StoredEventId.Of(row.Event)])
        .All(copy => names[copy.Territory] == territory && copy.StoredAt <= storedBy);

    public EventPage Read(EventRange range)
    {
        var all = InOrder(range);
        var page = all.Count <= Page ? all : all.FindAll(read => read.Time <= all[Page - 1].Time);
        EventsRead += page.Count;
        return new EventPage(page, HasMore: page.Count >= Page);
    }

    /// <param name="foundGaps">Each unit's, from the findings. Null to go by the counters.</param>
    public LastReports LastReports(EventRange range, IEnumerable<(string Unit, long End)>? foundGaps)
    {
        var all = InOrder(range).OrderBy(read => (read.Time, read.Seq, read.Ordinal)).ToList();
        foundGaps ??= all.Where(read => read.Seq != Event.NoSeq).GroupBy(read => read.Unit)
            .SelectMany(own => own.Zip(own.Skip(1))).Where(pair => pair.Second.Seq - pair.First.Seq is not (0 or 1))
            .Select(pair => (names[pair.Second.Unit], pair.Second.Time));
        var gaps = foundGaps.Where(gap => gap.End > range.After && gap.End <= range.Through)
            .GroupBy(gap => gap.Unit, (unit, own) => (unit, own.Max(gap => gap.End))).ToDictionary();
        var reports = Enumerable.Reverse(all).DistinctBy(read => (read.Unit, read.Point)).Reverse();
        return new LastReports([.. reports.Where(read => read.Time >= gaps.GetValueOrDefault(names[read.Unit], Times.Never))], gaps);
    }

    public HashSet<Evidence> Missing(IEnumerable<Evidence> evidence) =>
    [
        .. evidence.Where(
            item => !In(new EventRange([item.Unit], item.Time - 1, item.Time)).Any(row => names[row.Event.Point] == item.Point)),
    ];

    public List<LocomotiveMove> Moves(IEnumerable<(string Unit, bool IsNew)> locomotives, long lately)
    {
        var since = stamp() - (lately * 1000);
        return
        [
            .. locomotives.SelectMany(asked => In(new EventRange([asked.Unit], Times.Never, Times.End))
                .Where(row => asked.IsNew || row.StoredAt > since).GroupBy(
                    row => (row.Event.Territory, StoredAt: row.StoredAt > since ? row.StoredAt : 0),
                    (key, rows) => new LocomotiveMove(
                        asked.Unit, names[key.Territory], key.StoredAt, rows.Count(),
                        rows.Min(row => row.Event.Time), rows.Max(row => row.Event.Time)))),
        ];
    }

    private void Delete(long after, long through)
    {
        foreach (var rows in _byUnit.Values)
        {
            foreach (var id in rows.Keys.Where(id => id.Time > after && id.Time <= through).ToList()) rows.Remove(id);
        }
    }

    private List<Event> InOrder(EventRange range)
    {
        List<(Event Event, long StoredAt)> rows = [.. In(range)];
        return [.. rows.OrderBy(row => row.Event.Time).ThenBy(row => row.Event.Ordinal)
            .Select(row => row.Event with { Delivery = 0, Ordinal = 0 })];
    }

    private IEnumerable<(Event Event, long StoredAt)> In(EventRange range)
    {
        foreach (var unit in range.Units)
        {
            if (!_byUnit.TryGetValue(names.Intern(unit), out var rows)) continue;
            foreach (var row in rows.Values)
            {
                if (row.Event.Time > range.After && row.Event.Time <= range.Through) yield return row;
            }
        }
    }
}
