using System.Text.Json;
using Telemetry.Model.Serialization;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Queries;

namespace Telemetry.Storage.Reports;

/// <summary>Reports that are still owed. A withdrawn draft is not, unless an accident was flagged on it.</summary>
/// <param name="DueSoon">Within five days, and not yet overdue.</param>
/// <param name="CallsOwed">Accidents that no one has recorded telephoning the FRA about.</param>
internal sealed record Reminders(long Open, long DueSoon, long Overdue, long CallsOwed);

/// <summary>How many reports of one site and cause are in each state.</summary>
internal sealed record ReportCount(string Territory, string Site, string? CauseKind, ReportStatus Status, bool Withdrawn, int Count);

internal sealed class StoredReports(Store store)
{
    private const string CallOwed = "(accident_learned_at IS NOT NULL AND accident_telephoned_at IS NULL)";
    private const string Open = "status IN ('draft', 'confirmed')";

    /// <summary>Any that owes a telephone call first, then open ones by due date, then the rest newest first.</summary>
    public Task<List<ReportHead>> ListAsync(Scope scope, IEnumerable<ReportStatus>? statuses, int limit, CancellationToken cancel)
    {
        var where = scope.On("start").And("statuses", statuses?.Select(status => status.Word()), "status IN {statuses:Array(String)}");
        return store.ClickHouse.RowsAsync<ReportHead>(
            where.In(
                $$"""
                SELECT * FROM reports WHERE {{where}}
                ORDER BY {{CallOwed}} DESC, {{Open}} DESC, withdrawn, toUnixTimestamp64Milli(start) * if({{Open}}, 1, -1), id
                    LIMIT {count:UInt32}
                """,
                ("count", limit)),
            cancel);
    }

    public async Task<Reminders> RemindersAsync(DateOnly today, CancellationToken cancel) => (await store.ClickHouse.RowsAsync<Reminders>(
        new Sql(
            $$"""
            WITH {{Open}} AND (NOT withdrawn OR status = 'confirmed') AS owed, dateDiff('day', toDate32({today:String}), due) AS days
            SELECT countIf(owed) AS open, countIf(owed AND days BETWEEN 0 AND 5) AS due_soon, countIf(owed AND days < 0) AS overdue,
                countIf({{CallOwed}} AND status != 'dismissed') AS calls_owed
            FROM reports
            """,
            ("today", Spell(today))),
        cancel))[0];

    /// <summary>By the local date of the failure.</summary>
    public Task<List<ReportCount>> CountAsync(DateOnly first, DateOnly last, CancellationToken cancel) =>
        store.ClickHouse.RowsAsync<ReportCount>(
        new Sql(
            """
            SELECT territory, site, cause_kind, status, withdrawn, count() AS count FROM reports
            WHERE date BETWEEN toDate32({first:String}) AND toDate32({last:String}) GROUP BY ALL ORDER BY territory, site
            """,
            ("first", Spell(first)), ("last", Spell(last))),
        cancel);

    /// <summary>Findings that are reportable and in no report yet, without their evidence, a territory at a time.</summary>
    public Task<List<Finding>> UnassignedAsync(int limit, CancellationToken cancel) => store.ClickHouse.RowsAsync(
        new Sql(
            """
            SELECT * EXCEPT evidence, [] AS evidence FROM finding_log FINAL
            WHERE NOT withdrawn AND (territory, start, id) IN (
                SELECT territory, start, id FROM finding_log FINAL
                WHERE reportable AND NOT withdrawn AND id NOT IN (SELECT finding FROM report_findings)
                    ORDER BY territory, start LIMIT {count:UInt32})
            """,
            ("count", limit)),
        FindingJson.Parse,
        cancel);

    /// <summary>Findings that are in a report, and lasted into a span of time, without their evidence.</summary>
    public Task<List<(Finding Finding, string? Report)>> AssignedAsync(
        IEnumerable<string> territories, long from, long to, CancellationToken cancel) =>
        store.ClickHouse.RowsAsync(
            new Sql(
                """
                SELECT found.* EXCEPT evidence, [] AS evidence, report FROM finding_log AS found FINAL
                INNER JOIN (SELECT finding, report FROM report_findings FINAL) AS member ON member.finding = found.id
                WHERE territory IN {territories:Array(String)} AND start <= fromUnixTimestamp64Milli({to:Int64})
                    AND (end IS NULL OR end >= fromUnixTimestamp64Milli({from:Int64}))
                """,
                ("territories", territories), ("from", from), ("to", to)),
            row => (FindingJson.Parse(row), (string?)row.Text("report")),
            cancel);

    public Task<List<Membership>> MembersAsync(string report, CancellationToken cancel) => store.ClickHouse.RowsAsync<Membership>(
        new Sql("SELECT * FROM report_findings FINAL WHERE report = {report:String} ORDER BY time, finding", ("report", report)), cancel);

    public Task<string> ReportOfAsync(string finding, CancellationToken cancel) => store.ClickHouse.TextAsync(
        new Sql("SELECT report FROM report_findings FINAL WHERE finding = {finding:String}", ("finding", finding)), cancel);

    /// <summary>Oldest first.</summary>
    public Task<List<(TrailEntry Entry, ReportState State)>> ActionsAsync(string report, CancellationToken cancel) =>
        store.ClickHouse.RowsAsync(
        new Sql(
            "SELECT time, who, action, note, state FROM report_log FINAL WHERE report = {report:String} ORDER BY time", ("report", report)),
        row => (row.As<TrailEntry>(), JsonSerializer.Deserialize<ReportState>(row.Text("state"), Json.Options)!),
        cancel);

    /// <summary>A document as it was when first filed; empty if it has not been.</summary>
    public async Task<byte[]> FiledAsync(string report, ReportFormat format, CancellationToken cancel) =>
        (await store.ClickHouse.BytesAsync(
        new Sql($"SELECT {format.Word()} FROM report_log WHERE report = {{report:String}} AND status = 'filed' ORDER BY time LIMIT 1",
            ("report", report)),
        "RawBLOB", cancel)).ToArray();

    private static string Spell(DateOnly date) => date.ToString("O", System.Globalization.CultureInfo.InvariantCulture);
}
