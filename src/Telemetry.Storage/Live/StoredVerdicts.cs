using System.Text.Json;

namespace Telemetry.Storage;

/// <summary>Which findings to list. Times bound the start: from it, and before to.</summary>
/// <param name="Before">The start and id of the last finding of the page before.</param>
internal sealed record FindingFilter(
    string? Territory, string? Site, string? Rule, string? Severity, long? From, long? To, bool Withdrawn, int Limit,
    (long Start, string Id)? Before);

/// <summary>Reads findings and measurements, each in its latest state.</summary>
internal sealed class StoredVerdicts(Store store)
{
    /// <summary>Newest first.</summary>
    public Task<List<StoredFinding>> ListAsync(FindingFilter filter, CancellationToken cancel)
    {
        List<string> conditions = [filter.Withdrawn ? "1" : "NOT withdrawn"];
        List<(string, object)> parameters = [("count", filter.Limit), ("id", filter.Before?.Id ?? "")];
        void Require(string name, object? value, string condition)
        {
            if (value is null) return;
            conditions.Add(condition);
            parameters.Add((name, value));
        }

        Require("territory", filter.Territory, "territory = {territory:String}");
        Require("site", filter.Site, "site = {site:String}");
        Require("rule", filter.Rule, "rule = {rule:String}");
        Require("severity", filter.Severity, "severity = {severity:String}");
        Require("from", filter.From, "start >= fromUnixTimestamp64Milli({from:Int64})");
        Require("to", filter.To, "start < fromUnixTimestamp64Milli({to:Int64})");
        Require("before", filter.Before?.Start, "(start, id) < (fromUnixTimestamp64Milli({before:Int64}), {id:String})");
        return FindingsAsync(
            $"{string.Join(" AND ", conditions)} ORDER BY start DESC, id DESC LIMIT {{count:UInt32}}", cancel, [.. parameters]);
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
