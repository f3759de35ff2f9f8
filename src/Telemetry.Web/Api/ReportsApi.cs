using Telemetry.Model.Serialization;
using Telemetry.Reports;
using Telemetry.Reports.Documents;
using Telemetry.Reports.Filing;
using Telemetry.Reports.Incidents;
using Telemetry.Storage.Reports;
using Telemetry.Web.Access;
using Telemetry.Web.Http;
using Telemetry.Web.Routing;

namespace Telemetry.Web.Api;

/// <param name="Facts">The report's facts in words, as its documents give them.</param>
/// <param name="Callouts">What its reader must not miss.</param>
/// <param name="News">How the evidence has changed since it was filed.</param>
internal sealed record ReportView(Report Report, List<Fact> Facts, List<string> Callouts, IReadOnlyList<string> News);

/// <param name="Reason">Needed to dismiss.</param>
/// <param name="FiledOn">Needed to file.</param>
/// <param name="EvidenceSha256">As it was shown. If given, the step is refused should the evidence have changed since.</param>
internal sealed record Decision(ReportStatus Status, string? Reason = null, DateOnly? FiledOn = null, string? EvidenceSha256 = null);

/// <param name="LearnedAt">Null removes the flag.</param>
internal sealed record AccidentFlag(Moment? LearnedAt, Moment? TelephonedAt = null);

internal sealed record ReportLink(string? Report);

/// <summary>Open is draft or confirmed.</summary>
internal enum ReportShelf { Open, Filed, Dismissed }

internal sealed class ReportsApi(Backing backing)
{
    private const int LineLength = 200;

    private static readonly string[] MediaTypes = ["application/json", "text/html; charset=utf-8", "application/pdf"];
    private static readonly Parameter<int> Limit = Parameter.Limit(200, 10_000);
    private static readonly Parameter<ReportShelf?> Show = Parameter.Choice<ReportShelf>("show", "Which reports. The default is all.");
    private static readonly Parameter<ReportFormat?> Format = Parameter.Choice<ReportFormat>("format", "The document's format.");
    private static readonly Parameter<string> Period = new(
        "period", $"{Prose.Sentence(PeriodSummary.Spelling)}.", "string",
        text => PeriodSummary.Span(text) is null ? throw Problem.In("period", PeriodSummary.Spelling) : text);

    // Each step reads the report and then writes it, so they go one at a time.
    private static readonly SemaphoreSlim Moving = new(1);

    public IEnumerable<Operation> Operations =>
    [
        Operation.Get(
            "/api/v1/reports", Role.Viewer, "False-proceed reports: open ones by due date, then the rest newest first.",
            [.. Filters.OfScope, Show, Limit], ListAsync),
        Operation.Act<ManualEntry, ReportView>("/api/v1/reports", Role.Operator, "Enters a failure that no recorder saw.", [], EnterAsync),
        Operation.Get("/api/v1/reports/{id}", Role.Viewer, "One report.", [Filters.Id], async call => View(await OpenAsync(call))),
        new(HttpMethods.Get, "/api/v1/reports/{id}/documents/{format}", Role.Viewer, "A report as a file. A filed one never changes.",
            SendReportAsync)
        {
            Parameters = [Filters.Id, Format],
            Gives = MediaTypes,
        },
        Operation.Act<Details, ReportView>(
            "/api/v1/reports/{id}/details", Role.Operator, "Replaces the cause, corrective action, officer and trains.", [Filters.Id],
            (call, body) => MoveAsync(call, file => Workflow.Describe(file.State, Tidy(body)))),
        Operation.Act<AccidentFlag, ReportView>(
            "/api/v1/reports/{id}/accident", Role.Operator, "Flags an accident, or records the call to the FRA about it.", [Filters.Id],
            (call, body) => MoveAsync(call, file =>
                Workflow.Flag(file, body.LearnedAt is { } learned ? new Accident(learned, body.TelephonedAt) : null, backing.Now))),
        Operation.Act<Decision, ReportView>(
            "/api/v1/reports/{id}/status", Role.Admin, "Confirms, dismisses, reopens or files a report.", [Filters.Id],
            (call, body) => MoveAsync(call, file => (body.EvidenceSha256 ?? file.Report.EvidenceSha256) == file.Report.EvidenceSha256
                ? Workflow.Decide(file, body.Status, Call.Optional(body.Reason, "reason"), body.FiledOn, backing.Now)
                : throw new RefusedMove("The evidence has changed since the report was shown. Read it again first."))),
        Operation.Get(
            "/api/v1/findings/{id}/report", Role.Viewer, "The id of the report that a finding is in, if it is in one.", [Filters.Id],
            async call => new ReportLink(Blank(await new StoredReports(backing.Store).ReportOfAsync(call.Get(Filters.Id)!, call.Cancel)))),
        Operation.Get(
            "/api/v1/summaries/{period}", Role.Viewer, "The reports of a month or a year, by cause and by site.", [Period], SummarizeAsync),
        new(HttpMethods.Get, "/api/v1/summaries/{period}/documents/{format}", Role.Viewer, "That summary as a file.", SendSummaryAsync)
        {
            Parameters = [Period, Format],
            Gives = MediaTypes,
        },
    ];

    private static string? Blank(string text) => text == "" ? null : text;

    private static string? Text(string? text, string field, int most = Call.NoteLength) => Blank(Call.Optional(text, field, most));

    private static Details Tidy(Details given) => new(
        given.CauseKind, Text(given.Cause, "cause"), Text(given.CorrectiveAction, "corrective_action"),
        Text(given.ReportingOfficer, "reporting_officer", LineLength), Text(given.Trains, "trains", LineLength));

    private static ReportView View(ReportFile file) =>
        new(file.Report, [.. ReportLayout.Facts(file.Report)], [.. ReportLayout.Callouts(file.Report)], file.News);

    private static async Task SendAsync(Call call, string name, ReportFormat format, byte[] document)
    {
        Reply.AsDownload(call.Http, $"{name}.{format.Word()}", MediaTypes[(int)format]);
        await call.Http.Response.Body.WriteAsync(document, call.Cancel);
    }

    private async Task<Listing<ReportHead>> ListAsync(Call call)
    {
        ReportStatus[]? statuses = call.Get(Show) switch
        {
            ReportShelf.Open => [ReportStatus.Draft, ReportStatus.Confirmed],
            ReportShelf.Filed => [ReportStatus.Filed],
            ReportShelf.Dismissed => [ReportStatus.Dismissed],
            _ => null,
        };
        return new(await new StoredReports(backing.Store).ListAsync(call.Scope(), statuses, call.Get(Limit), call.Cancel));
    }

    private async Task<ReportFile> OpenAsync(Call call) =>
        await backing.Reports.Repository.OpenAsync(call.Get(Filters.Id)!, call.Cancel)
            ?? throw Problem.Missing("id", "There is no such report.");

    private async Task SendReportAsync(Call call)
    {
        var (format, report) = (call.Get(Format)!.Value, (await OpenAsync(call)).Report);
        await SendAsync(call, report.Id, format, await backing.Reports.Repository.DocumentAsync(report, format, call.Cancel));
    }

    private Task<PeriodSummary> SummarizeAsync(Call call) =>
        PeriodSummary.ReadAsync(backing.Store, call.Get(Period), backing.Railroad, call.Cancel);

    private async Task SendSummaryAsync(Call call)
    {
        var (format, summary) = (call.Get(Format)!.Value, await SummarizeAsync(call));
        await SendAsync(call, $"summary-{summary.Period}", format, Renderer.Render(summary, format));
    }

    private async Task<ReportView> EnterAsync(Call call, ManualEntry body)
    {
        var territory = backing.Railroad.Required(body.Territory);
        var seen = new ManualEntry(
            territory.Name, territory.Required(body.Site).Id,
            body.Start > 0 && body.Start <= backing.Now + Times.Minute ? body.Start : throw Problem.In("start", "in the past"),
            Call.Required(body.Device, "device", LineLength), Call.Required(body.Description, "description"),
            Text(body.AspectShown, "aspect_shown", LineLength), Text(body.AspectIntended, "aspect_intended", LineLength));
        return await DoneAsync(await backing.Reports.Repository.EnterAsync(seen, call.Who, backing.Now, call.Cancel), call.Cancel);
    }

    /// <summary>The step is stored, so it must not be answered as a failure if the reminders cannot be counted again just now.</summary>
    private async Task<ReportView> DoneAsync(ReportFile file, CancellationToken cancel)
    {
        await backing.Reports.RemindAsync(cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return View(file);
    }

    private async Task<ReportView> MoveAsync(Call call, Func<ReportFile, Move> move)
    {
        await Moving.WaitAsync(call.Cancel);
        try
        {
            var before = await OpenAsync(call);
            var step = move(before);
            return step.State == before.State
                ? View(before)
                : await DoneAsync(
                    await backing.Reports.Repository.RecordAsync(before, step, call.Who, backing.Now, call.Cancel), call.Cancel);
        }
        catch (RefusedMove refused)
        {
            throw new Problem(
                refused.Field is null ? StatusCodes.Status409Conflict : StatusCodes.Status400BadRequest, refused.Message, refused.Field);
        }
        finally
        {
            Moving.Release();
        }
    }
}
