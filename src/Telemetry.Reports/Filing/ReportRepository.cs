using System.Text.Json;
using Telemetry.Model.Serialization;
using Telemetry.Reports.Documents;
using Telemetry.Reports.Incidents;
using Telemetry.Storage;
using Telemetry.Storage.Reports;

namespace Telemetry.Reports.Filing;

/// <param name="Report">As filed, if it has been.</param>
/// <param name="News">How the evidence has changed since then.</param>
internal sealed record ReportFile(Report Report, ReportState State, IReadOnlyList<string> News);

/// <summary>Opens reports, and stores what people do to them.</summary>
internal sealed class ReportRepository(Store store, TerritoryAt territoryAt)
{
    private const string Itself = "sigtel";

    private readonly StoredReports _stored = new(store);
    private readonly ReportBuilder _builder = new(store, territoryAt);

    /// <returns>Null if there is no such report.</returns>
    public async Task<ReportFile?> OpenAsync(string id, CancellationToken cancel)
    {
        var (members, actions) = (await _stored.MembersAsync(id, cancel), await _stored.ActionsAsync(id, cancel));
        if (members.Count + actions.Count == 0) return null;
        var filing = actions.FindIndex(action => action.State.Status == ReportStatus.Filed);
        var (last, state) = actions.Count == 0
            ? (null, new ReportState(ReportStatus.Draft, new Details()))
            : actions[filing < 0 ? ^1 : filing];
        var present = state.ManualEntry is { } seen
            ? await _builder.DescribeAsync(id, seen, cancel)
            : await _builder.DescribeAsync(id, [.. members.Select(member => member.Finding)], cancel);
        if (filing >= 0)
        {
            var filed = JsonSerializer.Deserialize<Report>(await _stored.FiledAsync(id, ReportFormat.Json, cancel), Json.Options)!;
            return new ReportFile(filed, state, [.. NewsSince(filed, present)]);
        }

        // Whoever dismissed it had not seen the findings that came after.
        if (state.Status == ReportStatus.Dismissed && members.Exists(member => member.Time > last!.Time))
            state = state with { Status = ReportStatus.Draft, DismissedReason = null };
        var trail = members.GroupBy(member => member.Time).Select((joined, index) =>
            new TrailEntry(joined.Key, Itself, index == 0 ? "drafted" : "added to", Words.Counted(joined.Count(), "finding")));
        return new ReportFile(
            WithState(
                present, state) with
            { Trail = [.. trail.Concat(actions.Select(action => action.Entry)).OrderBy(entry => entry.Time.Ms)] },
            state, []);
    }

    /// <summary>A filed report's are the very bytes that were filed.</summary>
    public async Task<byte[]> DocumentAsync(Report report, ReportFormat format, CancellationToken cancel) =>
        report.Status == ReportStatus.Filed
        ? await _stored.FiledAsync(report.Id, format, cancel)
        : Renderer.Render(report, format);

    public async Task<ReportFile> EnterAsync(ManualEntry seen, string who, long now, CancellationToken cancel)
    {
        var state = new ReportState(ReportStatus.Draft, new Details(), ManualEntry: seen);
        var report = await _builder.DescribeAsync(Drafter.IdOf(seen.Start, $"{Guid.NewGuid():N}"), seen, cancel);
        return await RecordAsync(new ReportFile(report, state, []), new Move(state, "entered", ""), who, now, cancel);
    }

    public async Task<ReportFile> RecordAsync(ReportFile before, Move move, string who, long now, CancellationToken cancel)
    {
        // The latest row stands, so it must come after the one before even if that instance's clock was ahead.
        var entry = new TrailEntry(Math.Max(now, before.Report.Trail is [.., var last] ? last.Time + 1 : 0), who, move.Action, move.Note);
        var report = WithState(before.Report, move.State) with { Trail = [.. before.Report.Trail, entry] };
        var documents = report.Status == ReportStatus.Filed
            ? Enum.GetValues<ReportFormat>().ToDictionary(format => format, format => Renderer.Render(report, format))
            : null;
        var head = new ReportHead(
            report.Id, report.Territory, report.Site, report.Start, report.Due.AddDays(-Report.DaysAllowed), report.Due, report.Summary,
            report.Status, report.Manual, report.Withdrawn, report.FiledOn, null, null);
        await store.WriteAsync(new ReportActionRows().With([new ReportAction(head, entry, move.State, documents)]), cancel);
        return new ReportFile(report, move.State, []);
    }

    private static Report WithState(Report report, ReportState state) => report with
    {
        Status = state.Status,
        CauseKind = state.Details.CauseKind,
        Cause = state.Details.Cause,
        CorrectiveAction = state.Details.CorrectiveAction,
        ReportingOfficer = state.Details.ReportingOfficer,
        NamedTrains = state.Details.Trains,
        Accident = state.Accident,
        DismissedReason = state.DismissedReason,
        FiledOn = state.FiledOn,
    };

    /// <summary>Events that retention has since deleted are no news.</summary>
    private static IEnumerable<string> NewsSince(Report filed, Report present)
    {
        var known = filed.Findings.ToDictionary(finding => finding.Id);
        foreach (var finding in present.Findings.Where(finding => known.GetValueOrDefault(finding.Id)?.SaysTheSameAs(finding) != true))
        {
            yield return finding.WithdrawnReason is { } reason ? $"A finding has been withdrawn: {finding.Summary} {reason}"
                : known.ContainsKey(finding.Id) ? $"A finding has changed, in its end or its evidence: {finding.Summary}"
                : $"A finding has been added: {finding.Summary}";
        }

        static (long, string, string, string, long?) Identity(ReportEvent heard) =>
            (heard.Time, heard.Unit, heard.Point, heard.Value, heard.Seq);
        if (present.Events.ExceptBy(filed.Events.Select(Identity), Identity).Count() is > 0 and var added)
            yield return $"The store now has {Words.Counted(added, "event")} from this time that the filed report does not list.";
    }
}
