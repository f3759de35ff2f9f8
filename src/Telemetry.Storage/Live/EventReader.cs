using Telemetry.Storage.Connections;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage.Live;

/// <summary>Reads event_log by unit, which also finds the events that were stored before any territory listed it.</summary>
internal sealed class EventReader : IEventReader
{
    private const int Page = 250_000;
    private const int UnitsAtOnce = 2000;

    private readonly IClickHouse _clickHouse;
    private readonly NameTable _names;
    private readonly SharedQuery<StoreLimits> _limits;
    private readonly QueryBatcher<(string Territory, IReadOnlyList<string> Recorders), List<UnitHearing>> _hearings;
    private readonly QueryBatcher<(EventRange Range, long StoredAfter), List<EventSpan>> _spans;
    private readonly QueryBatcher<EventRange, EventPage> _pages;
    private readonly QueryBatcher<(EventRange Range, GapSource Gaps), LastReports> _lastReports;

    public EventReader(Store store, NameTable names)
    {
        (_clickHouse, _names) = (store.ClickHouse, names);
        _limits = new(QueryLimitsAsync);
        _hearings = new(QueryHearingsAsync);
        _spans = new(QuerySpansAsync, (a, b) => Ranges.Conflict(a.Range, b.Range));
        _pages = new(QueryPagesAsync, Ranges.Conflict);
        _lastReports = new(QueryLastReportsAsync, (a, b) => a.Gaps != b.Gaps || Ranges.Conflict(a.Range, b.Range));
    }

    public Task<StoreLimits> LimitsAsync(CancellationToken cancel) => _limits.AskAsync(cancel);

    public Task<List<UnitHearing>> HearingsAsync(string territory, IReadOnlyList<string> recorders, CancellationToken cancel) =>
        _hearings.AskAsync((territory, recorders), cancel);

    public async Task<List<EventSpan>> SpansAsync(EventRange range, long storedAfter, CancellationToken cancel) =>
        IsEmpty(range) ? [] : await _spans.AskAsync((range, storedAfter), cancel);

    public async Task<bool> HadAllAsync(EventRange range, string territory, long storedBy, CancellationToken cancel)
    {
        const string Text = $$"""
            SELECT 1 AS found FROM event_log WHERE {{Ranges.HasEvent}} GROUP BY unit, time, seq, ordinal, point, value
            HAVING countIf(territory = {territory:String} AND toUnixTimestamp64Micro(stored_at) <= {by:Int64}) = 0 LIMIT 1
            """;
        return await _clickHouse.RowsAsync(Ranges.In(Text, [range], ("territory", territory), ("by", storedBy)), _ => true, cancel) is [];
    }

    public async Task<EventPage> ReadAsync(EventRange range, CancellationToken cancel) =>
        IsEmpty(range) ? new EventPage([], HasMore: false) : await _pages.AskAsync(range, cancel);

    public async Task<LastReports> LastReportsAsync(EventRange range, GapSource gaps, CancellationToken cancel) =>
        IsEmpty(range) ? new LastReports([], []) : await _lastReports.AskAsync((range, gaps), cancel);

    public async Task<HashSet<Evidence>> MissingAsync(IReadOnlyCollection<Evidence> evidence, CancellationToken cancel)
    {
        const string Text = """
            SELECT DISTINCT unit, point, toUnixTimestamp64Milli(time) AS at FROM event_log WHERE (unit, time) IN (
                SELECT cited.1, fromUnixTimestamp64Milli(cited.2, 'UTC')
                FROM (SELECT arrayJoin(arrayZip({units:Array(String)}, {times:Array(Int64)})) AS cited))
            """;
        HashSet<(string, string, long)> held = [];
        foreach (var some in evidence.Select(item => (item.Unit, item.Time)).Distinct().Chunk(UnitsAtOnce))
        {
            var sql = new Sql(Text, ("units", some.Select(cited => cited.Unit)), ("times", some.Select(cited => cited.Time)));
            held.UnionWith(await _clickHouse.RowsAsync(sql, row => (row.Text("unit"), row.Text("point"), row.Whole("at")), cancel));
        }

        return [.. evidence.Where(item => !held.Contains((item.Unit, item.Point, item.Time)))];
    }

    public async Task<List<LocomotiveMove>> MovesAsync(
        IReadOnlyList<(string Unit, bool IsNew)> locomotives, long lately, CancellationToken cancel)
    {
        const string Text = """
            WITH stored_at > now64(6) - toIntervalMillisecond({lately:Int64}) AS recent
            SELECT unit, territory, if(recent, toUnixTimestamp64Micro(stored_at), 0) AS stored, toInt64(count()) AS events,
                toUnixTimestamp64Milli(min(time)) AS first, toUnixTimestamp64Milli(max(time)) AS last
            FROM event_log WHERE unit IN {units:Array(String)} AND ({whole:UInt8} OR recent) GROUP BY unit, territory, stored
            """;
        List<LocomotiveMove> moves = [];
        foreach (var alike in locomotives.GroupBy(locomotive => locomotive.IsNew, locomotive => locomotive.Unit))
        {
            foreach (var units in alike.Chunk(UnitsAtOnce))
            {
                moves.AddRange(await _clickHouse.RowsAsync(
                    new Sql(Text, ("units", units), ("whole", alike.Key ? 1 : 0), ("lately", lately)),
                    row => new LocomotiveMove(
                        row.Text("unit"), row.Text("territory"), row.Whole("stored"), row.Whole("events"),
                        row.Whole("first"), row.Whole("last")),
                    cancel));
            }
        }

        return moves;
    }

    private static bool IsEmpty(EventRange range) => range.Units.Count == 0 || range.Through <= range.After || range.Through < 0;

    private async Task<StoreLimits> QueryLimitsAsync()
    {
        const string Text = $"SELECT toUnixTimestamp64Milli(now64(3)) AS now, toInt64({Retention.DeletedThrough}) AS deleted";
        var damaged = await StoreDamage.FindAsync(_clickHouse, default) ?? [];
        var (now, deleted) = (await _clickHouse.RowsAsync(new Sql(Text), row => (row.Whole("now"), row.Whole("deleted")), default))[0];
        return new StoreLimits(now, deleted > 0 ? deleted : Times.Never, damaged.Max(part => part.EventsThrough) ?? Times.Never);
    }

    private async Task<IEnumerable<List<UnitHearing>>> QueryHearingsAsync(List<(string Territory, IReadOnlyList<string> Recorders)> asked)
    {
        const string Text = """
            SELECT territory, unit, toUnixTimestamp64Milli(min(first_event)) AS first, toUnixTimestamp64Milli(max(last_event)) AS last,
                toUnixTimestamp64Milli(max(last_stored)) AS stored
            FROM unit_log
            WHERE unit IN {units:Array(String)} OR unit IN (SELECT unit FROM unit_log WHERE territory IN {territories:Array(String)})
            GROUP BY territory, unit ORDER BY unit, territory
            """;
        var rows = await _clickHouse.RowsAsync(
            new Sql(Text, ("units", asked.SelectMany(one => one.Recorders)), ("territories", asked.Select(one => one.Territory))),
            row => new UnitHearing(row.Text("territory"), row.Text("unit"), row.Whole("first"), row.Whole("last"), row.Whole("stored")),
            default);
        var (byUnit, unitsIn) = (rows.ToLookup(row => row.Unit), rows.ToLookup(row => row.Territory, row => row.Unit));
        return asked.Select(one => one.Recorders.Union(unitsIn[one.Territory]).SelectMany(unit => byUnit[unit]).ToList());
    }

    private async Task<IEnumerable<List<EventSpan>>> QuerySpansAsync(List<(EventRange Range, long StoredAfter)> asked)
    {
        const string Text = $$"""
            SELECT {{Ranges.OfUnit}} AS asked, unit, territory, toUnixTimestamp64Milli(min(time)) AS first,
                toUnixTimestamp64Milli(max(time)) AS last, toUnixTimestamp64Micro(max(stored_at)) AS stored
            FROM event_log
            WHERE {{Ranges.HasEvent}} AND stored_at > fromUnixTimestamp64Micro({stored:Int64})
                AND toUnixTimestamp64Micro(stored_at) > arrayElement({storeds:Array(Int64)}, {{Ranges.OfUnit}})
            GROUP BY unit, territory, intDiv(toUnixTimestamp64Milli(time), 86400000)
            """;
        var sql = Ranges.In(
            Text, asked.ConvertAll(one => one.Range),
            ("stored", asked.Min(one => one.StoredAfter)), ("storeds", asked.Select(one => one.StoredAfter)));
        var rows = await _clickHouse.RowsAsync(
            sql,
            row => (row.Whole("asked"),
                new EventSpan(row.Text("unit"), row.Text("territory"), row.Whole("first"), row.Whole("last"), row.Whole("stored"))),
            default);
        return rows.Share(asked.Select((_, index) => index + 1L));
    }

    /// <summary>Several ranges are read whole, unless that proves to be too much, when the batcher tries half as many.</summary>
    private async Task<IEnumerable<EventPage>> QueryPagesAsync(List<EventRange> ranges)
    {
        var (most, first) = ranges.Count == 1 ? (Page, "ORDER BY time LIMIT {most:UInt32} WITH TIES") : (4 * Page, "LIMIT {most:UInt32}");
        var text = $"""
            SELECT {EventDecoder.Columns} FROM (
                SELECT time, seq, ordinal, unit, point, value, territory, stored_at FROM event_log FINAL WHERE {Ranges.HasEvent} {first})
            ORDER BY time, ordinal, stored_at
            """;
        var events = await EventsAsync(Ranges.In(text, ranges, ("most", most)));
        if (ranges.Count == 1) return [new EventPage(events, events.Count >= most)];
        return events.Count < most
            ? ByRange(events, ranges).Select(own => new EventPage(own, HasMore: false))
            : throw new StoreException("too many events were asked for at once.");
    }

    private async Task<IEnumerable<LastReports>> QueryLastReportsAsync(List<(EventRange Range, GapSource Gaps)> asked)
    {
        const string Reports = $"""
            SELECT {EventDecoder.Columns} FROM (
                SELECT unit, point, last.1 AS time, last.2 AS seq, last.3 AS ordinal, last.4 AS value, last.5 AS territory
                FROM (SELECT unit, point, max((time, seq, ordinal, value, territory)) AS last
                    FROM event_log WHERE {Ranges.HasEvent} GROUP BY unit, point))
            ORDER BY time, seq, ordinal, point
            """;
        const string ByCounters = $"""
            SELECT unit, toUnixTimestamp64Milli(max(time)) AS ended FROM (
                SELECT unit, time, seq, lagInFrame(seq, 1, seq) OVER (PARTITION BY unit ORDER BY time, seq) AS before
                FROM event_log WHERE {Ranges.HasEvent} AND seq >= 0)
            WHERE seq - before NOT IN (0, 1) GROUP BY unit
            """;
        const string ByFindings = $"""
            SELECT unit, toUnixTimestamp64Milli(max(time)) AS ended FROM (
                SELECT subject AS unit, assumeNotNull(end) AS time FROM finding_log FINAL WHERE rule = 'recorder.gap' AND NOT withdrawn)
            WHERE {Ranges.HasEvent} GROUP BY unit
            """;
        var ranges = asked.ConvertAll(one => one.Range);
        var gaps = (await _clickHouse.RowsAsync(
            Ranges.In(asked[0].Gaps == GapSource.Counters ? ByCounters : ByFindings, ranges),
            row => (row.Text("unit"), row.Whole("ended")),
            default)).ToDictionary();
        var reports = await EventsAsync(Ranges.In(Reports, ranges));
        reports.RemoveAll(report => report.Time < gaps.GetValueOrDefault(_names[report.Unit], Times.Never));
        return ByRange(reports, ranges).Select(own => new LastReports(own, gaps));
    }

    private async Task<List<Event>> EventsAsync(Sql sql)
    {
        using var rows = await _clickHouse.BytesAsync(sql, "RowBinary", default);
        return EventDecoder.Decode(rows, _names);
    }

    private List<List<Event>> ByRange(List<Event> events, List<EventRange> ranges)
    {
        var shares = ranges.ConvertAll(_ => new List<Event>());
        var shareOf = ranges.SelectMany((range, index) => range.Units.Select(unit => (_names.Intern(unit), shares[index]))).ToDictionary();
        foreach (var read in events) shareOf[read.Unit].Add(read);
        return shares;
    }
}
