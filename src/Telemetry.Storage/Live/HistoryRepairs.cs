using Telemetry.Storage.Connections;

namespace Telemetry.Storage.Live;

/// <summary>The changes of reprocessing that are too many to pass through memory.</summary>
internal sealed class HistoryRepairs(Store store)
{
    /// <summary>Gives the territory's name to its units' events that have another, or none. They are no newer for it.</summary>
    public Task AdoptEventsAsync(Territory territory, CancellationToken cancel) => store.ClickHouse.TextAsync(
        new Sql(
            """
            INSERT INTO event_log (time, unit, point, value, seq, ordinal, territory, stored_at)
            SELECT time, unit, point, value, seq, ordinal, {territory:String}, stored_at FROM event_log FINAL
            WHERE unit IN {units:Array(String)} AND territory != {territory:String}
            """,
            ("territory", territory.Name), ("units", territory.Recorders.Select(recorder => recorder.Unit))),
        cancel);

    /// <summary>Withdraws the train movements that begin in a range and have not been written since a revision.</summary>
    /// <param name="sites">Null for all.</param>
    public Task WithdrawMovementsAsync(VerdictRange range, IEnumerable<string>? sites, long revision, CancellationToken cancel) =>
        store.ClickHouse.TextAsync(
            new Sql(
                """
                INSERT INTO train_movement_log
                SELECT * REPLACE (true AS withdrawn, {revision:Int64} AS revision) FROM (
                    SELECT * FROM train_movement_log FINAL
                    WHERE territory = {territory:String} AND revision < {revision:Int64} AND NOT withdrawn
                        AND ({all:UInt8} OR site IN {sites:Array(String)})
                        AND time > fromUnixTimestamp64Milli({after:Int64}) AND time <= fromUnixTimestamp64Milli({through:Int64}))
                """,
                ("territory", range.Territory), ("revision", revision), ("after", Math.Max(-1, range.After)), ("through", range.Through),
                ("all", sites is null ? 1 : 0), ("sites", sites ?? [])),
            cancel);
}
