using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using Telemetry.Storage.Connections;

namespace Telemetry.Storage.Live;

/// <summary>A locomotive, and the times of its newest events in a territory and out of it.</summary>
internal sealed record StoredVisitor(string Unit, long NewestHere, long NewestElsewhere);

/// <summary>Reads one territory's events, and the snapshots that stand in for the older of them.</summary>
internal sealed class StoredEvents(Store store, NameTable names, Railroad railroad, Territory territory)
{
    private const int Page = 500_000;

    /// <summary>Stands for the territory of a recorder that is now another's to judge.</summary>
    private const int Moved = -1;

    // Going by unit finds events that were stored before any territory listed it. Locomotives go by where they were.
    private const string Mine = $$"""
        ({{HeardHere}} AND (unit IN {units:Array(String)} OR territory = {territory:String}))
        """;

    // The events are sorted by unit, so without this a territory's would be looked for among the whole railroad's.
    private const string HeardHere =
        "unit IN (SELECT unit FROM unit_log WHERE territory = {territory:String} UNION ALL SELECT arrayJoin({units:Array(String)}))";

    private const string InSpan = "time > fromUnixTimestamp64Milli({after:Int64}) AND time <= fromUnixTimestamp64Milli({through:Int64})";

    private const string Span =
        "SELECT toUnixTimestamp64Milli(min(time)) AS first, toUnixTimestamp64Milli(max(time)) AS last FROM event_log";

    private const string Visitors = """
        SELECT DISTINCT unit FROM event_log
        WHERE unit IN (SELECT unit FROM unit_log WHERE territory = {territory:String} AND unit NOT IN {units:Array(String)})
            AND territory = {territory:String} AND time > fromUnixTimestamp64Milli({since:Int64})
        """;

    private const string Snapshots = """
        snapshots WHERE territory = {territory:String} AND fingerprint = {fingerprint:String} AND through <= {through:Int64}
        ORDER BY through DESC, stored_at DESC
        """;

    /// <summary>The times of the first and last events in a span; null if it has none.</summary>
    public Task<(long First, long Last)?> SpanAsync(long after, long through, CancellationToken cancel) =>
        SpanAsync(Query($"{Span} WHERE {Mine} AND {InSpan} HAVING count() > 0", after, ("through", through)), cancel);

    /// <summary>The locomotives that have been in the territory lately enough to matter after a time.</summary>
    public async Task<List<StoredVisitor>> VisitorsAsync(long after, CancellationToken cancel)
    {
        const string Text = $$"""
            SELECT unit, toUnixTimestamp64Milli(maxIf(time, territory = {territory:String})) AS here,
                toUnixTimestamp64Milli(maxIf(time, territory != {territory:String})) AS elsewhere
            FROM event_log WHERE unit IN ({{Visitors}}) AND time > fromUnixTimestamp64Milli({since:Int64}) GROUP BY unit
            """;
        var visitors = await store.ClickHouse.RowsAsync(
            Query(Text, after, ("since", Since(after))),
            row => new StoredVisitor(row.Text("unit"), row.Whole("here"), row.Whole("elsewhere") is > 0 and var time ? time : Times.Never),
            cancel);
        return visitors.FindAll(visitor => railroad.OfRecorder(visitor.Unit) is null);
    }

    /// <summary>Each point's latest report up to a time, wherever the locomotives were, unless a gap has come since. In order.</summary>
    public async Task<List<Event>> ReadingsAsync(IReadOnlyList<string> locomotives, long through, CancellationToken cancel)
    {
        const string Text = """
            SELECT toUnixTimestamp64Milli(time), seq, unit, point, value, territory FROM
            (
                SELECT *, maxIf(time, seq >= 0 AND seq - before NOT IN (0, 1)) OVER (PARTITION BY unit) AS gap FROM
                (
                    SELECT time, seq, ordinal, unit, point, value, territory,
                        lagInFrame(seq, 1, seq) OVER (PARTITION BY unit, seq >= 0 ORDER BY time, seq) AS before
                    FROM event_log FINAL
                    WHERE unit IN {roaming:Array(String)}
                        AND time > fromUnixTimestamp64Milli({since:Int64}) AND time <= fromUnixTimestamp64Milli({after:Int64})
                )
                QUALIFY time >= gap
                ORDER BY time DESC, seq DESC, ordinal DESC LIMIT 1 BY unit, point
            )
            ORDER BY time, seq, ordinal, point
            """;
        if (locomotives.Count == 0 || through < 0) return [];
        using var rows = await store.ClickHouse.BytesAsync(
            Query(Text, through, ("roaming", locomotives), ("since", Since(through))), "RowBinary", cancel);
        return Decode(rows);
    }

    /// <summary>In time order, a page at a time, and never parting the events of one time.</summary>
    /// <param name="roaming">Locomotives whose events are wanted wherever they were.</param>
    public async IAsyncEnumerable<Event[]> ReadAsync(
        long after, long through, IReadOnlyList<string> roaming, [EnumeratorCancellation] CancellationToken cancel)
    {
        const string Text = $$"""
            SELECT toUnixTimestamp64Milli(time), seq, unit, point, value, territory FROM
            (
                SELECT time, seq, ordinal, unit, point, value, territory, stored_at FROM event_log FINAL
                WHERE ({{Mine}} OR unit IN {roaming:Array(String)}) AND {{InSpan}}
                ORDER BY time LIMIT {page:UInt32} WITH TIES
            )
            ORDER BY time, ordinal, stored_at
            """;
        for (var count = Page; count >= Page;)
        {
            using var rows = await store.ClickHouse.BytesAsync(
                Query(Text, after, ("through", through), ("roaming", roaming), ("page", Page)), "RowBinary", cancel);
            var events = Decode(rows);
            if ((count = events.Count) == 0) break;
            after = events[^1].Time;
            yield return [.. events.Where(read => read.Territory != Moved)];
        }
    }

    /// <summary>The latest snapshot up to a time that fits these windows, and that no event stored since has outdated.</summary>
    public async Task<Snapshot?> SnapshotAsync(string fingerprint, MaintenanceSchedule maintenance, long through, CancellationToken cancel)
    {
        const string Text = $$"""
            SELECT through, toUnixTimestamp64Micro(stored_at) AS stored, base64Encode(state) AS packed, maintenance
            FROM {{Snapshots}} LIMIT 1
            """;
        Sql UpTo(long time, string text) => new(text, ("territory", territory.Name), ("fingerprint", fingerprint), ("through", time));
        bool Fits(JsonElement row) => row.Whole("maintenance") == maintenance.DigestThrough(row.Whole("through"));

        while (true)
        {
            if (await store.ClickHouse.RowsAsync(UpTo(through, Text), row => row, cancel) is not [var found]) return null;
            var time = found.Whole("through");
            if (!Fits(found))
            {
                // A backdated window may rule out thousands, so they are looked through without their state.
                var earlier = await store.ClickHouse.RowsAsync(
                    UpTo(time - 1, $"SELECT through, maintenance FROM {Snapshots}"), row => row, cancel);
                if (earlier.Where(Fits).Select(row => (long?)row.Whole("through")).FirstOrDefault() is not { } fitting) return null;
                through = fitting;
            }
            else if (await OutdatingAsync(time, found.Whole("stored"), cancel) is { } outdating)
            {
                through = outdating.First - 1;
            }
            else
            {
                return new Snapshot(time, found.GetProperty("packed").GetBytesFromBase64(), found.Whole("maintenance"));
            }
        }
    }

    /// <summary>Gives the territory's name to events of its units that were stored under another, or none.</summary>
    public Task AdoptAsync(CancellationToken cancel) => store.ClickHouse.TextAsync(
        Query(
            """
            INSERT INTO event_log (time, unit, point, value, seq, ordinal, territory)
            SELECT time, unit, point, value, seq, ordinal, {territory:String} FROM event_log FINAL
            WHERE unit IN {units:Array(String)} AND territory != {territory:String}
            """,
            Times.Never),
        cancel);

    private static long Since(long time) => Math.Max(time - ForwardedEvent.Memory - 1, -1);

    /// <summary>
    /// A visitor's events elsewhere come to a territory's notice a little after they are stored, so those stored in the minute
    /// before a snapshot may be missing from it too.
    /// </summary>
    private Task<(long First, long Last)?> OutdatingAsync(long through, long storedAt, CancellationToken cancel)
    {
        const string Text = $$"""
            {{Span}} WHERE {{InSpan}} AND stored_at > fromUnixTimestamp64Micro({stored:Int64}) - INTERVAL 1 MINUTE
            AND (({{Mine}} AND stored_at > fromUnixTimestamp64Micro({stored:Int64}))
                OR (territory != {territory:String} AND unit IN ({{Visitors}} AND time <= fromUnixTimestamp64Milli({through:Int64}))))
            HAVING count() > 0
            """;
        return SpanAsync(Query(Text, Times.Never, ("through", through), ("stored", storedAt), ("since", Since(through))), cancel);
    }

    private async Task<(long First, long Last)?> SpanAsync(Sql sql, CancellationToken cancel) =>
        await store.ClickHouse.RowsAsync(sql, row => (row.Whole("first"), row.Whole("last")), cancel) is [var span] ? span : null;

    private Sql Query(string text, long after, params (string, object)[] more) => new(
        text, [("territory", territory.Name), ("units", territory.Recorders.Select(recorder => recorder.Unit)),
            ("after", Math.Max(after, -1)), .. more]);

    private List<Event> Decode(MemoryStream rows)
    {
        using var reader = new BinaryReader(rows);
        ReadOnlySpan<byte> Text()
        {
            var length = reader.Read7BitEncodedInt();
            return rows.GetBuffer().AsSpan((int)(rows.Position += length) - length, length);
        }

        int Name(ReadOnlySpan<byte> text) =>
            names.Intern(text) is not NameTable.Refused and var id
                ? id
                : throw new StoreException($"a stored name {NameTable.Objection(text)}.");

        var (events, own) = (new List<Event>(), names.Intern(territory.Name));
        Dictionary<int, int?> territories = [];
        Span<char> letters = stackalloc char[Limits.NameBytes];
        while (rows.Position < rows.Length)
        {
            var read = new Event { Time = reader.ReadInt64(), Seq = reader.ReadInt64(), Unit = Name(Text()), Point = Name(Text()) };
            var value = Text();
            if (!Value.TryParseNumber(letters[..Encoding.UTF8.GetChars(value, letters)], out read.Value))
                read.Value = Value.FromWord(Name(value));

            if (!territories.TryGetValue(read.Unit, out var listed))
            {
                territories[read.Unit] = listed =
                    railroad.OfRecorder(names[read.Unit])?.Name is not { } name ? null : name == territory.Name ? own : Moved;
            }

            var where = Text();
            read.Territory = listed ?? Name(where);
            events.Add(read);
        }

        return events;
    }
}
