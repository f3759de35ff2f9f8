using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Storage.Actions;
using Telemetry.Streaming.Recovery;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Cli.Commands;

internal static class ReprocessCommand
{
    private static readonly Option<string> From =
        Settings.Option("--from", "TIME", "Change only findings that start at this time or later.");
    private static readonly Option<string> To = Settings.Option("--to", "TIME", "Change only findings that start before this time.");

    public static Command Create() => Settings.Run(
        new Command("reprocess", "Judge stored events again, say after a territory was corrected.") { CommonOptions.Territory,
            CommonOptions.Store, From, To },
        RunAsync);

    private static async Task<ExitStatus> RunAsync(Settings settings, CancellationToken cancel)
    {
        var (railroad, from, to) = (CommonOptions.ReadRailroad(settings), settings.Time(From) ?? 0, settings.Time(To) ?? Times.End);
        if (from >= to) throw new SigtelException("--from must be before --to.");
        using var store = await CommonOptions.OpenStoreAsync(settings, create: false, cancel);
        var maintenance = await new StoredMaintenance(store).CalendarAsync(cancel);

        using var instruments = new Instruments();
        var reprocessing = new Reprocessing(LiveContext.ForCommand(instruments), store, railroad, maintenance, from, to);
        var changed = await Messages.WithProgressAsync(async progress =>
        {
            foreach (var (index, territory) in railroad.Territories.Index())
            {
                progress("Reprocessing", (double)index / railroad.Territories.Count);
                await reprocessing.RunAsync(territory, cancel);
            }

            return reprocessing.Changed;
        });

        changed.Sort(Finding.Compare);
        FindingOutput.Write(OutputFormat.Table, changed);
        var withdrawn = changed.Count(finding => finding.WithdrawnReason is not null);
        Messages.Say($"{Words.Counted(changed.Count - withdrawn, "finding")} added or changed, {withdrawn} withdrawn.");
        if (reprocessing.Unproved > 0)
            Messages.Say($"{Words.Counted(reprocessing.Unproved, "finding")} left alone, as the store no longer has all the evidence.");
        return ExitStatus.Done;
    }
}
