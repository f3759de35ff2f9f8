using System.CommandLine;
using Telemetry.Formats;

namespace Telemetry.Cli;

internal static class CheckCommand
{
    private static readonly Argument<string> Path = new("PATH") { Description = "A territory file, or a folder of them." };

    public static Command Create() => Settings.Run(new Command("check", "List errors and plan warnings in territory files.") { Path }, Run);

    private static ExitStatus Run(Settings settings)
    {
        var loaded = TerritoryFiles.Load(settings.Get(Path));
        foreach (var problem in loaded.Problems) Console.WriteLine(problem);
        if (loaded.Railroad is not { } railroad)
        {
            Messages.Say($"{Words.Counted(loaded.Problems.Count, "error")}.");
            return ExitStatus.CouldNotRun;
        }

        foreach (var territory in railroad.Territories)
        {
            Console.WriteLine($"{territory.Name}: ok. {Words.Counted(territory.Sites.Count, "site")}, {Words.Counted(territory.Tracks.Count(), "track")}, "
                + $"{Words.Counted(territory.Switches.Count(), "switch", "switches")}, {Words.Counted(territory.Signals.Count(), "signal")}, "
                + $"{Words.Counted(territory.Routes.Count(), "route")}.");
            PlanOutput.Warn(territory);
        }

        return ExitStatus.Done;
    }
}
