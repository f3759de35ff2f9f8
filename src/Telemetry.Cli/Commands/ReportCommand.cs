using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Formats;
using Telemetry.Reports.Documents;
using Telemetry.Reports.Filing;
using Telemetry.Reports.Incidents;
using Telemetry.Storage;
using Telemetry.Storage.Queries;
using Telemetry.Storage.Reports;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Cli.Commands;

internal static class ReportCommand
{
    private static readonly Option<string> Out = Settings.Option("--out", "DIR", "Where to write each report's .html, .pdf and .json.");
    private static readonly Option<string> From = Settings.Option("--from", "TIME", "Only incidents that start at this time or later.");
    private static readonly Option<string> To = Settings.Option("--to", "TIME", "Only incidents that start before this time.");
    private static readonly Option<string> Summary =
        Settings.Option("--summary", "PERIOD", $"Write a summary by cause and site instead, for {PeriodSummary.Spelling}.");

    public static Command Create() => Settings.Run(
        new Command("report", "Write a false-proceed report for each stored incident. --territory is needed only if the store lacks it.")
        {
            CommonOptions.Store, Out, From, To, Summary, CommonOptions.Territory,
        },
        RunAsync);

    private static async Task<ExitStatus> RunAsync(Settings settings, CancellationToken cancel)
    {
        var (folder, period) = (settings.Required(Out), settings.Text(Summary));
        var scope = new Scope(From: settings.Time(From), To: settings.Time(To));
        if (scope.From >= scope.To) throw new SigtelException("--from must be before --to.");
        if (period is not null && PeriodSummary.Span(period) is null)
            throw new SigtelException($"--summary is {TextFile.Quote(period)}, but must be {PeriodSummary.Spelling}.");
        if (period is not null && scope != new Scope())
            throw new SigtelException("--summary names its own period, so it takes no --from or --to.");
        if (File.Exists(folder)) throw new SigtelException($"--out {folder} is a file. Name a folder.");

        var railroad = settings.Text(CommonOptions.Territory) is null ? null : CommonOptions.ReadRailroad(settings);
        using var store = await CommonOptions.OpenStoreAsync(settings, create: false, cancel);
        var archive = new TerritoryArchive(store, TimeProvider.System);
        Task<(Territory?, string?)> TerritoryAt(string name, long time, CancellationToken token) =>
            archive.FindAsync(name, time, railroad, token);

        // All of them, so that an incident which straddles the period's edge is still one.
        await new Drafter(store, TerritoryAt, TimeProvider.System).DraftAsync(cancel);
        Directory.CreateDirectory(folder);
        if (period is null)
        {
            await WriteReportsAsync(store, new ReportRepository(store, TerritoryAt), scope, folder, cancel);
            return ExitStatus.Done;
        }

        var summary = await PeriodSummary.ReadAsync(store, period, railroad, cancel);
        await WriteAsync(Path.Join(folder, $"summary-{period}"), format => Task.FromResult(Renderer.Render(summary, format)), cancel);
        Messages.Say($"{Words.Counted(summary.All.Total, "report")} in {summary.Title}. The summary is in {folder}.");
        return ExitStatus.Done;
    }

    private static async Task WriteReportsAsync(
        Store store, ReportRepository repository, Scope scope, string folder, CancellationToken cancel)
    {
        var heads = await new StoredReports(store).ListAsync(scope, null, int.MaxValue, cancel);
        foreach (var head in heads.OrderBy(head => head.Start.Ms))
        {
            var (report, _, news) = (await repository.OpenAsync(head.Id, cancel))!;
            await WriteAsync(Path.Join(folder, report.Id), format => repository.DocumentAsync(report, format, cancel), cancel);
            var state = report is { Withdrawn: true, Status: ReportStatus.Draft } ? "withdrawn" : report.Status.Word();
            Console.WriteLine(
                FormattableString.Invariant($"{report.Id}  {state,-9}  due {report.Due:O}  {report.Summary.ReplaceLineEndings(" ")}"));
            foreach (var item in news) Messages.Warn($"{report.Id} is as it was filed. Since then: {item}");
        }

        Messages.Say(
            heads.Count == 0 ? "No reportable incident is stored for that time." : $"{Words.Counted(heads.Count, "report")} in {folder}.");
    }

    private static async Task WriteAsync(string stem, Func<ReportFormat, Task<byte[]>> document, CancellationToken cancel)
    {
        foreach (var format in Enum.GetValues<ReportFormat>())
            await File.WriteAllBytesAsync($"{stem}.{format.Word()}", await document(format), cancel);
    }
}
