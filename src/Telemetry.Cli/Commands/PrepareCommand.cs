using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Storage.Actions;
using Telemetry.Storage.Live;
using Telemetry.Streaming.Recovery;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Cli.Commands;

internal static class PrepareCommand
{
    public static Command Create() => Settings.Run(
        new Command("prepare", "Store checkpoints where there are none. The service does this itself as it starts.")
        {
            CommonOptions.Territory, CommonOptions.Store,
        },
        RunAsync);

    private static async Task<ExitStatus> RunAsync(Settings settings, CancellationToken cancel)
    {
        var railroad = CommonOptions.ReadRailroad(settings);
        using var store = await CommonOptions.OpenStoreAsync(settings, create: false, cancel);
        using var instruments = new Instruments();
        var context = LiveContext.ForCommand(instruments);
        var maintenance = await new StoredMaintenance(store).CalendarAsync(cancel);
        var preparation = new Preparation(context, LiveStore.Over(store, context.Names), railroad, maintenance);
        var prepared = await Messages.WithProgressAsync(progress => preparation.RunAsync(done => progress("Preparing", done), cancel));
        Messages.Say(
            $"{Words.Counted(prepared, "territory", "territories")} prepared, {railroad.Territories.Count - prepared:N0} unchanged.");
        return ExitStatus.Done;
    }
}
