using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Simulation;
using Telemetry.Simulation.Options;

namespace Telemetry.Cli.Commands;

internal static class SimulateCommand
{
    private static readonly Option<string> Out =
        Settings.Option("--out", "DIR", "Where to write territories/, events.csv and faults.jsonl.");
    private static readonly Option<string> Seed = Settings.Option("--seed", "N", "The same seed gives the same bytes. The default is 1.");
    private static readonly Option<string> Territories = Settings.Option("--territories", "N", "How many lines to run. The default is 1.");
    private static readonly Option<string> Sidings = Settings.Option("--sidings", "N", "Passing sidings on each line. The default is 2.");
    private static readonly Option<string> Trains = Settings.Option("--trains", "N", "Trains at once on each line. The default is 3.");
    private static readonly Option<string> Start = Settings.Option("--start", "TIME", "When the log begins. The default is 2026-03-02.");
    private static readonly Option<string> Duration =
        Settings.Option("--duration", "DURATION", "How long it runs, like 7d. The default is 1d.");
    private static readonly Option<string> Faults = Settings.Option("--faults", "N", "Faults to inject on each line. The default is none.");
    private static readonly Option<string> MaxEvents = Settings.Option("--max-events", "N", "Stop after this many events.");

    private static readonly Option<string> Operations = Settings.Option<OperationsKind>(
        "--operations", "mixed adds switching and maintenance, on lines that differ. The default is through.");

    private static readonly Option<string> Post =
        Settings.Option("--post", "URL", "Then post the events to the live service at this address, each when its time comes.");

    private static readonly Option<string[]> Fault =
        new("--fault") { HelpName = "KIND", Description = "Inject only this kind of fault. It can be repeated." };

    private static readonly Option<string> Locomotives = Flag.Named("--locomotives", "Give the trains equipped locomotives.");

    public static Command Create() => Settings.Run(
        new Command("simulate", "Write the logs of an invented railway, with any faults injected.")
        {
            Out, Seed, Operations, Territories, Sidings, Trains, Locomotives, Start, Duration, Faults, Fault, MaxEvents, Post,
        },
        RunAsync);

    private static async Task<ExitStatus> RunAsync(Settings settings, CancellationToken cancel)
    {
        var (folder, service) = (settings.Required(Out), settings.Text(Post) is { } url ? Settings.WebAddress(Post, url) : null);
        var railway = Build(settings);
        await Task.Run(() => Write(railway, folder), cancel).WaitAsync(cancel);
        if (service is not null) await LiveFeed.PostAsync(Path.Join(folder, "events.csv"), service, TimeProvider.System, cancel);
        return ExitStatus.Done;
    }

    private static void Write(Railway railway, string folder)
    {
        var territories = Directory.CreateDirectory(Path.Join(folder, "territories"));
        var names = railway.Territories.Select(territory => $"{territory.Name}.yaml").ToHashSet();
        if (territories.EnumerateFiles().FirstOrDefault(file => !names.Contains(file.Name)) is { } stray)
            throw new SigtelException($"{stray.FullName} is not part of this railway. Remove it, or name another folder.");

        foreach (var (name, yaml) in railway.Territories) File.WriteAllText(Path.Join(territories.FullName, $"{name}.yaml"), yaml);
        using var events = File.Create(Path.Join(folder, "events.csv"));
        var count = railway.WriteEvents(events);
        using var faults = File.Create(Path.Join(folder, "faults.jsonl"));
        railway.WriteFaults(faults);
        if (railway.Operations == OperationsKind.Mixed)
        {
            using var maintenance = File.Create(Path.Join(folder, "maintenance.csv"));
            railway.WriteMaintenance(maintenance);
        }

        Messages.Say($"Wrote {Words.Counted(names.Count, "territory", "territories")}, {Words.Counted(count, "event")} "
            + $"and {Words.Counted(railway.Faults.Count, "fault")} to {folder}.");
    }

    private static Railway Build(Settings settings)
    {
        var usual = new SimulationOptions();
        try
        {
            return new Railway(new SimulationOptions
            {
                Seed = (int?)settings.Whole(Seed) ?? usual.Seed,
                Operations = settings.Choice<OperationsKind>(Operations) ?? usual.Operations,
                Territories = (int?)settings.Whole(Territories) ?? usual.Territories,
                Sidings = (int?)settings.Whole(Sidings) ?? usual.Sidings,
                Trains = (int?)settings.Whole(Trains) ?? usual.Trains,
                Locomotives = settings.IsSet(Locomotives),
                Start = settings.Time(Start) is { } start ? DateTimeOffset.FromUnixTimeMilliseconds(start) : usual.Start,
                Duration = settings.Duration(Duration) is { } duration ? TimeSpan.FromMilliseconds(duration) : usual.Duration,
                Faults = (int?)settings.Whole(Faults) ?? settings.All(Fault).Length,
                FaultKinds = settings.All(Fault),
                MaxEvents = settings.Whole(MaxEvents, long.MaxValue),
            });
        }
        catch (ArgumentException e)
        {
            throw new SigtelException(e.Message, e);
        }
    }
}
