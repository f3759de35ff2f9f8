using Telemetry.Model.Serialization;
using Telemetry.Storage.Connections;

namespace Telemetry.Storage.History;

/// <summary>What some units reported in a span of time, with all that is needed to know the state that it began in.</summary>
/// <param name="Before">Each point's last report before the span.</param>
/// <param name="Doubts">The gaps and silences that reach into the span, and each unit's last gap before it.</param>
internal sealed record Recording(List<Evidence> Before, List<Evidence> During, List<Finding> Doubts);

/// <summary>Reads the events of a few units, for a replay or a report.</summary>
internal sealed class StoredTraces(Store store)
{
    private const string From = "fromUnixTimestamp64Milli({from:Int64})";
    private const string Through = "fromUnixTimestamp64Milli({through:Int64})";

    public async Task<Recording> ReadAsync(IReadOnlyCollection<string> units, long from, long through, int limit, CancellationToken cancel)
    {
        Sql Query(string text) => new(text, ("units", units), ("from", from), ("through", through), ("count", limit));
        var before = store.ClickHouse.RowsAsync<Evidence>(
            Query($$"""
                WITH max((toUnixTimestamp64Milli(report.time), report.seq, ordinal, report.value)) AS last
                SELECT last.1 AS time, unit, point, last.4 AS value, nullIf(last.2, -1) AS seq FROM event_log AS report
                WHERE unit IN {units:Array(String)} AND report.time < {{From}} GROUP BY unit, point ORDER BY time, unit, point
                """),
            cancel);
        var during = store.ClickHouse.RowsAsync<Evidence>(
            Query($$"""
                SELECT toUnixTimestamp64Milli(report.time) AS time, unit, point, value, seq FROM events AS report
                WHERE unit IN {units:Array(String)} AND report.time BETWEEN {{From}} AND {{Through}}
                ORDER BY time, unit, seq, ordinal, point LIMIT {count:UInt32}
                """),
            cancel);
        var doubts = store.ClickHouse.RowsAsync(
            Query($$"""
                SELECT * EXCEPT evidence, [] AS evidence FROM finding_log FINAL
                PREWHERE subject IN {units:Array(String)} AND rule IN ('recorder.gap', 'recorder.silent')
                WHERE NOT withdrawn AND start <= {{Through}} AND (rule = 'recorder.gap' OR end IS NULL OR end >= {{From}})
                ORDER BY start DESC LIMIT 1 BY subject, if(end < {{From}}, '', id)
                """),
            FindingJson.Parse,
            cancel);
        return new Recording(await before, await during, await doubts);
    }

    /// <summary>When any unit in a territory reported one of some values on one of some points, latest first.</summary>
    public Task<List<Evidence>> ReportsOfAsync(
        string territory, IEnumerable<string> points, IEnumerable<string> values, long from, long through, CancellationToken cancel) =>
        store.ClickHouse.RowsAsync<Evidence>(
            new Sql(
                $$"""
                SELECT DISTINCT toUnixTimestamp64Milli(report.time) AS time, unit, point, value FROM event_log AS report
                WHERE unit IN (SELECT unit FROM unit_log WHERE territory = {territory:String}) AND territory = {territory:String}
                    AND report.time BETWEEN {{From}} AND {{Through}} AND point IN {points:Array(String)} AND value IN {values:Array(String)}
                ORDER BY time DESC, unit LIMIT 100
                """,
                ("territory", territory), ("points", points), ("values", values), ("from", from), ("through", through)),
            cancel);
}
