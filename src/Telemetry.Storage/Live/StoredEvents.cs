using System.Runtime.CompilerServices;
using System.Text;

namespace Telemetry.Storage;

/// <summary>Reads one territory's events, and the snapshots that stand in for the older of them.</summary>
internal sealed class StoredEvents(Store store, NameTable names, Railroad railroad, Territory territory)
{
    private const int Page = 500_000;

    // Going by unit finds events that were stored before any territory listed it. Locomotives go by where they were.
    private const string Mine = """
        ((unit IN {units:Array(String)}) OR (territory = {territory:String} AND unit NOT IN {units:Array(String)}))
        AND time > fromUnixTimestamp64Milli({after:Int64})
        """;

    /// <summary>The times of the first and last events in a span; null if it has none.</summary>
    public Task<(long First, long Last)?> SpanAsync(long after, long through, CancellationToken cancel) =>
        SpanAsync(after, through, storedAfter: 0, cancel);

    /// <summary>In time order, a page at a time, and never parting the events of one time.</summary>
    public async IAsyncEnumerable<Event[]> ReadAsync(long after, long through, [EnumeratorCancellation] CancellationToken cancel)
    {
        const string Text = $$"""
            SELECT toUnixTimestamp64Milli(time), seq, unit, point, value FROM
            (
                SELECT time, seq, ordinal, unit, point, value, stored_at FROM event_log FINAL
                WHERE {{Mine}} AND time <= fromUnixTimestamp64Milli({through:Int64})
                ORDER BY time LIMIT {page:UInt32} WITH TIES
            )
            ORDER BY time, ordinal, stored_at
            """;
        for (var count = Page; count >= Page;)
        {
            using var rows =
                await store.ClickHouse.BytesAsync(Query(Text, after, ("through", through), ("page", Page)), "RowBinary", cancel);
            var events = Decode(rows);
            if ((count = events.Count) == 0) break;
            after = events[^1].Time;
            yield return [.. events.Where(read => read.Territory != NameTable.Empty)];
        }
    }

    /// <summary>The latest snapshot up to a time that no event stored since has outdated.</summary>
    public async Task<Snapshot?> SnapshotAsync(string fingerprint, long through, CancellationToken cancel)
    {
        const string Text = """
            SELECT through, toUnixTimestamp64Micro(stored_at) AS stored, base64Encode(state) AS packed FROM snapshots
            WHERE territory = {territory:String} AND fingerprint = {fingerprint:String} AND through <= {through:Int64}
            ORDER BY through DESC, stored_at DESC LIMIT 1
            """;
        while (true)
        {
            var found = await store.ClickHouse.RowsAsync(
                new Sql(Text, ("territory", territory.Name), ("fingerprint", fingerprint), ("through", through)),
                row => (Snapshot: new Snapshot(row.Whole("through"), row.GetProperty("packed").GetBytesFromBase64()),
                    StoredAt: row.Whole("stored")),
                cancel);
            if (found is not [var (snapshot, storedAt)]) return null;
            if (await SpanAsync(Times.Never, snapshot.Time, storedAt, cancel) is not { } outdating) return snapshot;
            through = outdating.First - 1;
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

    private async Task<(long First, long Last)?> SpanAsync(long after, long through, long storedAfter, CancellationToken cancel)
    {
        const string Text = $$"""
            SELECT toUnixTimestamp64Milli(min(time)) AS first, toUnixTimestamp64Milli(max(time)) AS last FROM event_log
            WHERE {{Mine}} AND time <= fromUnixTimestamp64Milli({through:Int64}) AND stored_at > fromUnixTimestamp64Micro({stored:Int64})
            HAVING count() > 0
            """;
        var rows = await store.ClickHouse.RowsAsync(
            Query(Text, after, ("through", through), ("stored", storedAfter)), row => (row.Whole("first"), row.Whole("last")), cancel);
        return rows is [var span] ? span : null;
    }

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
        Dictionary<int, int> territories = [];
        Span<char> letters = stackalloc char[Limits.NameBytes];
        while (rows.Position < rows.Length)
        {
            var read = new Event { Time = reader.ReadInt64(), Seq = reader.ReadInt64(), Unit = Name(Text()), Point = Name(Text()) };
            var value = Text();
            if (!Value.TryParseNumber(letters[..Encoding.UTF8.GetChars(value, letters)], out read.Value))
                read.Value = Value.FromWord(Name(value));

            // A recorder that has since moved to another territory is that one's to judge.
            if (!territories.TryGetValue(read.Unit, out read.Territory))
            {
                territories[read.Unit] = read.Territory = (railroad.OfRecorder(names[read.Unit]) ?? territory).Name == territory.Name
                    ? own
                    : NameTable.Empty;
            }

            events.Add(read);
        }

        return events;
    }
}
