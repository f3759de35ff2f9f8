using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Formats.Maintenance;
using Telemetry.Formats.Territories;
using Telemetry.Streaming.Batch;

namespace Telemetry.Cli.Commands;

internal static class AnalyzeCommand
{
    private static readonly Option<string> Format =
        Settings.Option<OutputFormat>("--format", "How to print findings. The default is a table.");
    private static readonly Option<string> FailOn =
        Settings.Option<Severity>("--fail-on", "Exit with 1 if a finding is this severe or worse.");
    private static readonly Option<string> Maintenance =
        Settings.Option("--maintenance", "FILE", "A CSV of planned work: territory,site,subject,start,end,reason.");

    public static Command Create() => Settings.Run(
        new Command("analyze", "Find failures in recorded logs.")
        {
            CommonOptions.Files, CommonOptions.Territory, CommonOptions.Store, Format, FailOn, Maintenance, CommonOptions.Cluster,
        }.WithLogOptions(),
        RunAsync);

    private static async Task<ExitStatus> RunAsync(Settings settings, CancellationToken cancel)
    {
        var (format, failOn) = (settings.Choice<OutputFormat>(Format) ?? default, settings.Choice<Severity>(FailOn));
        var timeZone = CommonOptions.ReadTimeZone(settings);
        var railroad = settings.Text(CommonOptions.Territory) is null ? null : CommonOptions.ReadRailroad(settings);

        using var logs = CommonOptions.OpenLogs(settings, railroad ?? new Railroad([]));
        using var store = settings.Text(CommonOptions.Store) is null
            ? null
            : await CommonOptions.OpenStoreAsync(settings, create: true, cancel);
        using var result = await Messages.WithProgressAsync(progress =>
        {
            if (railroad is null)
            {
                railroad = logs.AssumeTerritories(bytes => progress("Surveying", (double)bytes / logs.Length));
                Messages.Warn(AssumedTerritories.Describe(railroad));
            }

            var planned = settings.Text(Maintenance) is { } path
                ? MaintenanceFile.Read(path, railroad, timeZone, LogOptions.Read(settings), Messages.ReadingLog)
                : [];
            var options = new AnalysisOptions { TimeZone = timeZone, Store = store, Maintenance = planned, Progress = progress };
            return new Analysis(logs, railroad, options, Messages.ReadingLog).RunAsync(cancel);
        });

        var found = new Dictionary<Severity, long>();
        FindingOutput.Write(format, result.Findings.InOrder().Select(finding =>
        {
            found[finding.Rule.Severity] = found.GetValueOrDefault(finding.Rule.Severity) + 1;
            return finding;
        }));
        Messages.Say(ClosingLine(result, found));
        return found.Keys.Any(severity => severity >= failOn) ? ExitStatus.FailOnMet
            : result.Rejected > 0 ? ExitStatus.LinesRejected
            : ExitStatus.Done;
    }

    private static string ClosingLine(AnalysisResult result, Dictionary<Severity, long> found)
    {
        var repeats = result.Repeats == 0 ? "" : $" ({Words.Counted(result.Repeats, "repeat")})";
        var bySeverity = found.OrderByDescending(entry => entry.Key)
            .Select(entry => Words.Counted(entry.Value, entry.Key.Word(), entry.Key.Word()));
        return $"{Words.Counted(result.Events, "event")} read{repeats}, {Words.Counted(result.Rejected, "line")} rejected, "
            + $"{Words.Counted(found.Values.Sum(), "finding")}{(found.Count == 0 ? "" : $" ({string.Join(", ", bySeverity)})")}.";
    }
}
