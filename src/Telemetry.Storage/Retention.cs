using System.Globalization;
using Telemetry.Storage.Connections;

namespace Telemetry.Storage;

/// <summary>
/// How long events, measurements, train movements and rejected lines are kept. Findings carry their own evidence, and are always kept.
/// </summary>
internal static class Retention
{
    /// <param name="duration">Null keeps everything.</param>
    public static async Task SetAsync(Store store, long? duration, CancellationToken cancel)
    {
        var wanted = duration is { } kept ? string.Create(CultureInfo.InvariantCulture, $"toIntervalSecond({kept / Times.Second})") : null;
        foreach (var table in new[] { "event_log", "measurement_log", "train_movement_log", "rejected_log" })
        {
            var engine = await store.ClickHouse.TextAsync(
                new Sql("SELECT engine_full FROM system.tables WHERE database = currentDatabase() AND name = {table:String}",
                    ("table", table)), cancel);

            // Setting it rewrites the table, so that is done only for a change.
            if (wanted is not null && !engine.Contains(wanted, StringComparison.Ordinal))
                await store.ClickHouse.TextAsync(new Sql($"ALTER TABLE {table} MODIFY TTL time + {wanted}"), cancel);
            else if (wanted is null && engine.Contains(" TTL ", StringComparison.Ordinal))
                await store.ClickHouse.TextAsync(new Sql($"ALTER TABLE {table} REMOVE TTL"), cancel);
        }
    }
}
