using Telemetry.Storage.Connections;

namespace Telemetry.Storage;

/// <summary>Rows that ClickHouse could not read, and so has set aside.</summary>
/// <param name="Path">The folder that it moved them to.</param>
/// <param name="EventsThrough">If they were events, the latest time that one of them can have.</param>
internal sealed record DamagedPart(string Table, string Name, string Path, long? EventsThrough);

/// <summary>ClickHouse detaches a part that is damaged and goes on without it, saying so only in a log of its own.</summary>
internal static class StoreDamage
{
    // A part holds one month, and nothing from after it was written. The snapshots of earlier releases are never read.
    private const string Text = """
        SELECT table, name, path, if(table = 'event_log', 1000 * toInt64(toUnixTimestamp(least(
            modification_time + 60,
            addMonths(parseDateTimeOrNull(concat(partition_id, '01'), '%Y%m%d', 'UTC'), 1)))), NULL) AS events_through
        FROM system.detached_parts
        WHERE database = currentDatabase() AND startsWith(ifNull(reason, ''), 'broken') AND table != 'snapshots' ORDER BY table, name
        """;

    /// <returns>Null if the store's user may not look.</returns>
    public static async Task<List<DamagedPart>?> FindAsync(IClickHouse clickHouse, CancellationToken cancel)
    {
        try
        {
            return await clickHouse.RowsAsync<DamagedPart>(new Sql(Text), cancel);
        }
        catch (StoreException e) when (e.Message.Contains("ACCESS_DENIED", StringComparison.Ordinal))
        {
            return null;
        }
    }
}
