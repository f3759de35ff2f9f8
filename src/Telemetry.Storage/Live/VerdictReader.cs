using System.Text.Json;
using Telemetry.Model.Serialization;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage.Live;

/// <summary>Reads findings, measurements and train movements for the live core.</summary>
internal sealed class VerdictReader : IVerdictReader
{
    private const string Holder = "if(holder = '', territory, holder)";

    private readonly IClickHouse _clickHouse;
    private readonly NameTable _names;
    private readonly QueryBatcher<VerdictRange, List<StoredFinding>> _findings;
    private readonly QueryBatcher<VerdictRange, List<StoredFinding>> _announced;
    private readonly QueryBatcher<VerdictRange, List<Judged<Measurement>>> _measurements;
    private readonly QueryBatcher<VerdictRange, List<Judged<TrainMovement>>> _movements;

    public VerdictReader(Store store, NameTable names)
    {
        (_clickHouse, _names) = (store.ClickHouse, names);

        // Evidence is most of a finding's row, so it is read only for those that are picked.
        _findings = Ranges.Batched(
            _clickHouse,
            $"""
            SELECT *, territory AS asked FROM finding_states WHERE (territory, start, id) IN (
                SELECT territory, start, id FROM finding_log FINAL
                WHERE {Ranges.InTerritories} AND toUnixTimestamp64Milli(start) <= {Ranges.Through}
                    AND (greatest(judged_at, ifNull(toUnixTimestamp64Milli(end), -1)) > {Ranges.After} OR (end IS NULL AND NOT withdrawn)))
            ORDER BY start, id
            """,
            Finding);
        _announced = Ranges.Batched(
            _clickHouse,
            $"""
            SELECT *, {Holder} AS asked FROM finding_states WHERE (territory, start, id) IN (
                SELECT own, start, id FROM (
                    SELECT stored.territory AS own, start, id, announced, if(holder = '', stored.territory, holder) AS territory
                    FROM finding_log AS stored FINAL)
                WHERE {Ranges.InTerritories} AND announced > {Ranges.After})
            ORDER BY announced
            """,
            Finding);
        _measurements = Ranges.Batched(
            _clickHouse,
            $"""
            SELECT territory AS asked, toUnixTimestamp64Milli(time) AS at, site, signal, route, switch, kind, required_ms, measured_ms,
                judged_at
            FROM {JudgedLately("measurement_log")} AND judged_at <= {Ranges.Through} AND NOT withdrawn ORDER BY judged_at
            """,
            Measurement);
        _movements = Ranges.Batched(
            _clickHouse,
            $"""
            SELECT territory AS asked, toUnixTimestamp64Milli(time) AS entered, stay_ms, site, track, train_site, train_track,
                toUnixTimestamp64Milli(train_since) AS since, direction, locomotive, withdrawn, judged_at
            FROM {JudgedLately("train_movement_log")} AND entered <= {Ranges.Through}
            """,
            Movement);
    }

    public Task<List<StoredFinding>> FindingsAsync(VerdictRange range, CancellationToken cancel) => _findings.AskAsync(range, cancel);

    public Task<List<Judged<Measurement>>> MeasurementsAsync(VerdictRange range, CancellationToken cancel) =>
        _measurements.AskAsync(range, cancel);

    public Task<List<Judged<TrainMovement>>> MovementsAsync(VerdictRange range, CancellationToken cancel) =>
        _movements.AskAsync(range, cancel);

    public Task<List<StoredFinding>> AnnouncedAfterAsync(string territory, long revision, CancellationToken cancel) =>
        _announced.AskAsync(new VerdictRange(territory, revision, 0), cancel);

    public Task<List<StoredFinding>> AnnouncedSinceAsync(long microseconds, int limit, CancellationToken cancel) => _clickHouse.RowsAsync(
        new Sql(
            "SELECT * FROM finding_states WHERE announced_at > {since:Int64} ORDER BY announced_at LIMIT {count:UInt32}",
            ("since", microseconds), ("count", limit)),
        Finding,
        cancel);

    /// <summary>The inner query finds the earliest that matters, so that FINAL need not read the territories' whole history.</summary>
    private static string JudgedLately(string table) => $$"""
        {{table}} FINAL WHERE {{Ranges.InTerritories}} AND judged_at > {{Ranges.After}} AND time >= (
            SELECT minOrNull(time) FROM {{table}}
            WHERE {{Ranges.InTerritories}} AND judged_at > {after:Int64} AND judged_at > {{Ranges.After}})
        """;

    private static StoredFinding Finding(JsonElement row)
    {
        var finding = FindingJson.Parse(row);
        var stored = new StoredFinding(
            finding, row.Whole("revision"), row.Whole("judged_at"), row.Whole("announced"), row.Whole("announced_at"))
        {
            Holder = row.Text("holder") is { Length: > 0 } holder ? holder : finding.Territory,
        };

        // An analysis does not note when it judged, but that cannot have been before the end.
        return stored.IsFromAnalysis ? stored with { JudgedAt = finding.End ?? stored.JudgedAt } : stored;
    }

    private Judged<Measurement> Measurement(JsonElement row)
    {
        int Name(string column) => _names.Intern(row.Text(column));
        var taken = new Measurement(
            row.Whole("at"), Words.Parse<MeasurementKind>(row.Text("kind"))!.Value, Name("asked"),
            Name("site"), Name("signal"), Name("route"), Name("switch"), row.Whole("required_ms"), row.Whole("measured_ms"));
        return new Judged<Measurement>(taken, row.Whole("judged_at"));
    }

    private Judged<TrainMovement> Movement(JsonElement row)
    {
        int Name(string column) => _names.Intern(row.Text(column));
        var (entered, stay) = (row.Whole("entered"), row.Whole("stay_ms"));
        var movement = new TrainMovement(
            Name("asked"), Name("site"), Name("track"), entered, stay == TrainMovementRows.StillThere ? Times.Never : entered + stay,
            Name("train_site"), Name("train_track"), row.Whole("since"), Name("direction"), Name("locomotive"),
            row.GetProperty("withdrawn").GetBoolean());
        return new Judged<TrainMovement>(movement, row.Whole("judged_at"));
    }
}
