using Telemetry.Model.Serialization;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Queries;

namespace Telemetry.Storage.History;

/// <summary>When events of a unit, or of a whole territory, happened and arrived.</summary>
internal sealed record Hearing(string Territory, Moment FirstEvent, Moment LastEvent, Moment LastStored, string Unit = "");

/// <param name="Silent">It is silent now.</param>
internal sealed record UnitFaults(string Unit, long Gaps, long Silences, long ClockFaults, bool Silent);

/// <summary>Reads how recorders have been doing, without going through their events.</summary>
internal sealed class StoredUnits(Store store)
{
    public Task<List<Hearing>> TerritoriesAsync(CancellationToken cancel) => store.ClickHouse.RowsAsync<Hearing>(
        new Sql("""
            SELECT territory, min(heard.first_event) AS first_event, max(heard.last_event) AS last_event,
                max(heard.last_stored) AS last_stored
            FROM unit_log AS heard GROUP BY territory
            """),
        cancel);

    public Task<List<Hearing>> UnitsAsync(CancellationToken cancel) =>
        store.ClickHouse.RowsAsync<Hearing>(new Sql("SELECT * FROM units"), cancel);

    public Task<List<UnitFaults>> FaultsAsync(Scope scope, CancellationToken cancel)
    {
        var where = (scope with { Territory = null, Site = null }).On("start");
        return store.ClickHouse.RowsAsync<UnitFaults>(
            where.In($"""
                SELECT subject AS unit, countIf(rule = 'recorder.gap' AND {where}) AS gaps,
                    countIf(rule = 'recorder.silent' AND {where}) AS silences, countIf(rule = 'recorder.clock' AND {where}) AS clock_faults,
                    toBool(countIf(rule = 'recorder.silent' AND end IS NULL) > 0) AS silent
                FROM finding_log FINAL WHERE startsWith(rule, 'recorder.') AND NOT withdrawn GROUP BY ALL
                """),
            cancel);
    }
}
