using System.Text.Json;
using Telemetry.Model.Serialization;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Queries;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage.Live;

/// <summary>Reads findings and measurements, each in its latest state.</summary>
internal sealed class StoredVerdicts(Store store)
{
    /// <summary>Newest first.</summary>
    /// <param name="before">The start and id of the last finding of the page before.</param>
    public Task<List<Finding>> ListAsync(FindingFilter filter, int limit, (long Start, string Id)? before, CancellationToken cancel) =>
        NewestAsync(
            filter.Where.And("before", before?.Start, "(start, id) < (fromUnixTimestamp64Milli({before:Int64}), {id:String})"),
            limit, cancel, ("id", before?.Id ?? ""));

    /// <summary>Withdrawn or not, newest first.</summary>
    public Task<List<Finding>> NamedAsync(IReadOnlyCollection<string> ids, CancellationToken cancel) =>
        NewestAsync(new Where().And("ids", ids, "id IN {ids:Array(String)}"), ids.Count, cancel);

    /// <summary>Evidence is most of a row, so it is read only for those that are picked.</summary>
    public async Task<List<Finding>> NewestAsync(Where where, int limit, CancellationToken cancel, params (string, object)[] more)
    {
        const string Order = "ORDER BY start DESC, id DESC";
        return await store.ClickHouse.RowsAsync(
            where.In(
                $$"""
                SELECT * FROM finding_states WHERE (territory, start, id) IN (
                    SELECT territory, start, id FROM finding_log FINAL WHERE {{where}} {{Order}} LIMIT {count:UInt32})
                {{Order}}
                """,
                [("count", limit), .. more]),
            FindingJson.Parse,
            cancel);
    }

    /// <summary>Those judged after a time, and all that are open.</summary>
    public Task<List<StoredFinding>> UnsettledAsync(string territory, long after, CancellationToken cancel) => FindingsAsync(
        "territory = {territory:String} AND (judged_at > {after:Int64} OR (end IS NULL AND NOT withdrawn))",
        cancel, ("territory", territory), ("after", after));

    /// <summary>Those that a receiver has yet to confirm.</summary>
    public Task<List<StoredFinding>> AnnouncedAfterAsync(string territory, long revision, CancellationToken cancel) => FindingsAsync(
        "territory = {territory:String} AND announced > {revision:Int64} ORDER BY announced", cancel, ("territory", territory),
        ("revision", revision));

    public Task<List<StoredFinding>> AnnouncedSinceAsync(long microseconds, int limit, CancellationToken cancel) => FindingsAsync(
        "announced_at > {since:Int64} ORDER BY announced_at LIMIT {count:UInt32}", cancel, ("since", microseconds), ("count", limit));

    public Task<List<Judged<Measurement>>> MeasurementsAsync(string territory, long after, NameTable names, CancellationToken cancel) =>
        store.ClickHouse.RowsAsync(
            new Sql(
                """
                SELECT toUnixTimestamp64Milli(time) AS at, site, signal, route, switch, kind, required_ms, measured_ms, judged_at
                FROM measurement_log FINAL WHERE territory = {territory:String} AND judged_at > {after:Int64} AND NOT withdrawn ORDER BY judged_at
                """,
                ("territory", territory), ("after", after)),
            row =>
            {
                int Name(string column) => names.Intern(row.Text(column));
                var taken = new Measurement(
                    row.Whole("at"), Words.Parse<MeasurementKind>(row.Text("kind"))!.Value, names.Intern(territory),
                    Name("site"), Name("signal"), Name("route"), Name("switch"), row.Whole("required_ms"), row.Whole("measured_ms"));
                return new Judged<Measurement>(taken, row.Whole("judged_at"));
            },
            cancel);

    private static StoredFinding Read(JsonElement row) =>
        new(FindingJson.Parse(row), row.Whole("revision"), row.Whole("judged_at"), row.Whole("announced"), row.Whole("announced_at"));

    private Task<List<StoredFinding>> FindingsAsync(string where, CancellationToken cancel, params (string, object)[] parameters) =>
        store.ClickHouse.RowsAsync(new Sql($"SELECT * FROM finding_states WHERE {where}", parameters), Read, cancel);
}
