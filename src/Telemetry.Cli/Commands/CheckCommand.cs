using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Drafting;
using Telemetry.Formats;
using Telemetry.Streaming.Batch;

namespace Telemetry.Cli.Commands;

internal static class CheckCommand
{
    private static readonly Argument<string> Path = new("PATH") { Description = "A territory file, or a folder of them." };

    private static readonly Option<string[]> Against = new("--against")
    {
        HelpName = "FILE...",
        Description = "Also hold the territory against these logs, to find mistakes of mapping.",
        AllowMultipleArgumentsPerToken = true,
    };

    private static readonly Option<string> FailOn =
        Settings.Option<Severity>("--fail-on", "Exit with 1 if a mistake of mapping is this severe or worse.");

    public static Command Create() => Settings.Run(
        new Command("check", "List errors and plan warnings in territory files.") { Path, Against, FailOn }.WithLogOptions(), RunAsync);

    public static string Contents(Territory territory) =>
        $"{Words.Counted(territory.Sites.Count, "site")}, {Words.Counted(territory.Tracks.Count(), "track")}, "
        + $"{Words.Counted(territory.Switches.Count(), "switch", "switches")}, {Words.Counted(territory.Signals.Count(), "signal")}, "
        + $"{Words.Counted(territory.Routes.Count(), "route")}{Exits(territory)}";

    private static string Exits(Territory territory)
    {
        var exits = territory.Switches.Count(points => points.Exit is not null) + territory.Routes.Count(route => route.Exit);
        return exits == 0 ? "" : $", {Words.Counted(exits, "exit")}";
    }

    private static async Task<ExitStatus> RunAsync(Settings settings, CancellationToken cancel)
    {
        var loaded = CommonOptions.LoadTerritories(settings.Get(Path));
        foreach (var problem in loaded.Problems) Console.WriteLine(problem);
        if (loaded.Railroad is not { } railroad)
        {
            Messages.Say($"{Words.Counted(loaded.Problems.Count, "error")}.");
            return ExitStatus.CouldNotRun;
        }

        foreach (var territory in railroad.Territories)
        {
            Console.WriteLine($"{territory.Name}: ok. {Contents(territory)}.");
            PlanOutput.Warn(territory);
        }

        return settings.All(Against) is [_, ..] files ? await CompareAsync(settings, railroad, files) : ExitStatus.Done;
    }

    private static async Task<ExitStatus> CompareAsync(Settings settings, Railroad railroad, string[] files)
    {
        var (failOn, timeZone) = (settings.Choice<Severity>(FailOn), CommonOptions.ReadTimeZone(settings));
        using var logs = CommonOptions.OpenLogs(settings, railroad, files);
        var (seen, rejected) = await Messages.WithProgressAsync(
            progress => Task.FromResult(Observing.Read(logs, railroad, timeZone, Messages.ReadingLog, progress)));
        if (seen.Events == 0) throw new SigtelException("The logs hold no events to check against.");

        var mismatches = new MappingCheck(seen, logs.CodeLine.NeverNames, Problems.Nearest).Run(railroad).ToList();
        mismatches.ForEach(Console.WriteLine);
        Messages.Say($"{Words.Counted(seen.Events, "event")} read, {Words.Counted(rejected, "line")} rejected, "
            + $"{Words.Counted(mismatches.Count(mismatch => mismatch.Severity > Severity.Info), "likely mistake")}.");
        return mismatches.Exists(mismatch => mismatch.Severity >= failOn) ? ExitStatus.FailOnMet
            : rejected > 0 ? ExitStatus.LinesRejected
            : ExitStatus.Done;
    }
}
