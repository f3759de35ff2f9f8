using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Streaming.Live.Judging;

namespace Telemetry.Cli.Commands;

internal static class PrepareCommand
{
    public static Command Create() => Settings.Run(
        new Command("prepare", "Make a new release, or changed territories, quick to start serving.")
        {
            CommonOptions.Territory, CommonOptions.Store,
        },
        RunAsync);

    private static async Task<ExitStatus> RunAsync(Settings settings, CancellationToken cancel)
    {
        var railroad = CommonOptions.ReadRailroad(settings);
        using var store = await CommonOptions.OpenStoreAsync(settings, create: false, cancel);
        var prepared = await Messages.WithProgressAsync(progress =>
            new Preparation(store, railroad, TimeProvider.System).RunAsync(done => progress("Preparing", done), cancel));
        Messages.Say(
            $"{Words.Counted(prepared, "territory", "territories")} prepared, {railroad.Territories.Count - prepared:N0} unchanged.");
        return ExitStatus.Done;
    }
}
