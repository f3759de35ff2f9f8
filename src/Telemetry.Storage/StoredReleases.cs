using Telemetry.Storage.Connections;

namespace Telemetry.Storage;

/// <summary>The latest release of one kind at one place, among those that took their time or among those that did not.</summary>
/// <param name="Switch">Empty where a conflicting route cleared; SITE/ID for one at another site.</param>
/// <param name="Held">It ran at least 90% of its time, or for route locking all of it.</param>
internal sealed record LastRelease(
    string Territory, string Site, string Signal, string Switch, MeasurementKind Kind, bool Held, long Time, long Required, long Measured);

internal static class StoredReleases
{
    /// <summary>A release with no time to run, such as approach locking with no train coming, shows nothing and is left out.</summary>
    public static Task<List<LastRelease>> LatestAsync(Store store, long before, CancellationToken cancel)
    {
        const string Text = """
            SELECT territory, site, signal, switch, kind, toUnixTimestamp64Milli(time) AS at, required_ms, measured_ms,
                toInt64(measured_ms > 0 AND measured_ms * 10 >= required_ms * if(kind = 'route-locking', 10, 9)) AS held
            FROM measurement_log FINAL
            WHERE NOT withdrawn AND kind LIKE '%-locking' AND time < fromUnixTimestamp64Milli({before:Int64})
                AND (required_ms > 0 OR kind IN ('route-locking', 'indication-locking'))
            ORDER BY time DESC LIMIT 1 BY territory, site, signal, switch, kind, held
            """;
        return store.ClickHouse.RowsAsync(
            new Sql(Text, ("before", before)),
            row => new LastRelease(
                row.Text("territory"), row.Text("site"), row.Text("signal"), row.Text("switch"),
                Words.Parse<MeasurementKind>(row.Text("kind"))!.Value, row.Whole("held") == 1,
                row.Whole("at"), row.Whole("required_ms"), row.Whole("measured_ms")),
            cancel);
    }
}
