using Telemetry.Model.Serialization;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Queries;

namespace Telemetry.Storage.Actions;

internal enum SuppressionKind { Shelved, Maintenance }

/// <summary>One rule shelved on one element, or a maintenance window.</summary>
/// <param name="Site">Empty for a window over the whole territory, as <paramref name="Subject"/> is for one over the whole site.</param>
internal sealed record Suppression(
    string Id, SuppressionKind Kind, string Territory, string Site, string Subject, string Rule, Moment Starts, Moment Ends, string Who,
    string Reason);

/// <summary>Reads what operators did, and the findings that still want their attention.</summary>
internal sealed class StoredActions(Store store)
{
    /// <summary>Changes whenever any instance stores an action.</summary>
    public Task<string> StampAsync(CancellationToken cancel) =>
        store.ClickHouse.TextAsync(new Sql("SELECT count() FROM action_log"), cancel);

    /// <summary>Every window, as a late event may fall in any of them, and the shelvings that have yet to end.</summary>
    public Task<List<Suppression>> SuppressionsAsync(long now, CancellationToken cancel) => store.ClickHouse.RowsAsync<Suppression>(
        new Sql(
            "SELECT * FROM suppressions WHERE kind = 'maintenance' OR ends > fromUnixTimestamp64Milli({now:Int64}) ORDER BY starts, id",
            ("now", now)),
        cancel);

    /// <summary>Those made since a time, and those of findings that are open or have been announced since.</summary>
    public Task<List<OperatorAction>> AcknowledgmentsAsync(long since, CancellationToken cancel) =>
        store.ClickHouse.RowsAsync<OperatorAction>(
            new Sql(
                """
                SELECT * FROM action_log
                WHERE action = 'acknowledge' AND (time > fromUnixTimestamp64Milli({since:Int64}) OR finding IN (
                    SELECT id FROM finding_log FINAL WHERE (end IS NULL AND NOT withdrawn) OR announced_at > 1000 * {since:Int64}))
                ORDER BY time
                """,
                ("since", since)),
            cancel);

    /// <summary>Newest first.</summary>
    public Task<List<OperatorAction>> ListAsync(Scope scope, string? finding, int limit, CancellationToken cancel)
    {
        var where = scope.On("time").Equal("finding", finding);
        return store.ClickHouse.RowsAsync<OperatorAction>(
            where.In($"SELECT * FROM actions WHERE {where} ORDER BY time DESC, id LIMIT {{count:UInt32}}", ("count", limit)), cancel);
    }

    /// <summary>
    /// Those that are open, and those that were announced and ended with no one acknowledging them, unless maintenance muted them.
    /// The worst and newest come first, without their evidence.
    /// </summary>
    public Task<List<(Finding Finding, long Revision)>> UnseenAsync(int limit, CancellationToken cancel) => store.ClickHouse.RowsAsync(
        new Sql(
            """
            -- Before schema 8 a window muted critical findings too, and those stay off the board.
            WITH (SELECT toInt64(min(applied)) * 1000000 FROM schema_migrations WHERE version = 8) AS criticals_muted_until
            SELECT found.* EXCEPT evidence, [] AS evidence FROM finding_log AS found FINAL
            LEFT JOIN (
                SELECT territory, site, groupArray((starts, ends, subject)) AS spans FROM suppressions WHERE rule = '' GROUP BY ALL) AS work
            USING (territory, site)
            WHERE NOT withdrawn AND (end IS NULL OR (
                announced > 0 AND id NOT IN (SELECT finding FROM action_log WHERE action = 'acknowledge')
                AND ((severity = 'critical' AND announced_at >= criticals_muted_until) OR NOT arrayExists(
                    span -> start >= span.1 AND ifNull(end, start) < span.2 AND (span.3 = '' OR span.3 = subject), spans))))
            ORDER BY indexOf(['critical', 'warning', 'info'], severity), end IS NULL DESC, start DESC LIMIT {count:UInt32}
            """,
            ("count", limit)),
        row => (FindingJson.Parse(row), row.Whole("revision")),
        cancel);
}
