using Telemetry.Storage.Connections;

namespace Telemetry.Storage.Live;

/// <summary>A locomotive's events in one territory that were stored together.</summary>
/// <param name="StoredAt">In microseconds; 0 for all that were stored earlier than was asked.</param>
internal sealed record Movement(string Unit, string Territory, long StoredAt, long Count, long First, long Last);

/// <summary>Where locomotives have been. It is how one instance learns what they did in another's territories.</summary>
internal static class StoredMovements
{
    private const int UnitsAtOnce = 2000;

    /// <param name="locomotives">Those whose history is wanted too are new.</param>
    /// <param name="lately">How far back to look for the others, by the time of storing.</param>
    public static async Task<List<Movement>> ReadAsync(
        Store store, IEnumerable<(string Unit, bool IsNew)> locomotives, long lately, CancellationToken cancel)
    {
        const string Text = """
            WITH stored_at > now64(6) - toIntervalMillisecond({lately:Int64}) AS recent
            SELECT unit, territory, if(recent, toUnixTimestamp64Micro(stored_at), 0) AS stored, toInt64(count()) AS events,
                toUnixTimestamp64Milli(min(time)) AS first, toUnixTimestamp64Milli(max(time)) AS last
            FROM event_log WHERE unit IN {units:Array(String)} AND ({whole:UInt8} OR recent) GROUP BY unit, territory, stored
            """;
        List<Movement> movements = [];
        foreach (var alike in locomotives.GroupBy(locomotive => locomotive.IsNew, locomotive => locomotive.Unit))
        {
            foreach (var units in alike.Chunk(UnitsAtOnce))
            {
                movements.AddRange(await store.ClickHouse.RowsAsync(
                    new Sql(Text, ("units", units), ("whole", alike.Key ? 1 : 0), ("lately", lately)),
                    row => new Movement(
                        row.Text("unit"), row.Text("territory"), row.Whole("stored"), row.Whole("events"),
                        row.Whole("first"), row.Whole("last")),
                    cancel));
            }
        }

        return movements;
    }
}
