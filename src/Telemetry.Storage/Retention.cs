using System.Globalization;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage;

/// <summary>
/// How long events, measurements, train movements, checkpoints and rejected lines are kept. Findings carry their own evidence, and are
/// always kept.
/// </summary>
internal static class Retention
{
    /// <summary>
    /// The time up to which events may have been deleted, under this retention or an earlier one. It is a whole expression, so that
    /// any process can ask, whether or not it was given --retention.
    /// </summary>
    public const string DeletedThrough = """
        greatest(
            (SELECT max(deleted_through) FROM retention_log),
            (SELECT max(if(seconds = 0, 0, toUnixTimestamp64Milli(now64(3)) - seconds * 1000)) FROM (
                SELECT toInt64OrZero(extract(engine_full, 'TTL time [+] toIntervalSecond[(]([0-9]+)')) AS seconds
                FROM system.tables WHERE database = currentDatabase() AND name = 'event_log')))
        """;

    private static readonly (string Table, string Time)[] Tables =
    [
        ("event_log", "time"), ("measurement_log", "time"), ("train_movement_log", "time"), ("rejected_log", "time"),
        (SnapshotRows.Checkpoints, "toDateTime(intDiv(through, 1000))"),
    ];

    /// <param name="duration">Null keeps everything.</param>
    public static async Task SetAsync(Store store, long? duration, CancellationToken cancel)
    {
        var wanted = duration is { } kept ? string.Create(CultureInfo.InvariantCulture, $"toIntervalSecond({kept / Times.Second})") : null;
        foreach (var (table, time) in Tables)
        {
            var engine = await store.ClickHouse.TextAsync(
                new Sql("SELECT engine_full FROM system.tables WHERE database = currentDatabase() AND name = {table:String}",
                    ("table", table)), cancel);

            // Setting it rewrites the table, so that is done only for a change.
            if (wanted is null ? !engine.Contains(" TTL ", StringComparison.Ordinal) : engine.Contains(wanted, StringComparison.Ordinal))
                continue;
            if (table == "event_log")
                await store.ClickHouse.TextAsync(new Sql($"INSERT INTO retention_log SELECT {DeletedThrough}"), cancel);
            var change = wanted is null ? "REMOVE TTL" : $"MODIFY TTL {time} + {wanted}";
            await store.ClickHouse.TextAsync(new Sql($"ALTER TABLE {table} {change}"), cancel);
        }
    }
}
