using System.Text;
using Telemetry.Model.Serialization;
using Telemetry.Simulation;

namespace Telemetry.Benchmarks;

/// <summary>Simulated traffic as files, in a folder that lasts as long as this does.</summary>
internal sealed class Workload : IDisposable
{
    private const string ThisBuild = "bin/sigtel";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("sigtel-bench-");
    private readonly Railway _railway;

    public Workload(long events, int territories = Traffic.Territories, bool locomotives = false)
    {
        _railway = Traffic.Of(events, territories, locomotives);
        Directory.CreateDirectory(Territories);
        foreach (var (name, yaml) in _railway.Territories) File.WriteAllText(Path.Join(Territories, $"{name}.yaml"), yaml);
        using var file = File.Create(Log);
        Events = _railway.WriteEvents(file);
    }

    public long Events { get; }

    public IReadOnlyList<InjectedFault> Faults => _railway.Faults;

    public string Log => this["events.csv"];

    public string Territories => this["territories"];

    public string this[string name] => Path.Join(_folder.FullName, name);

    /// <summary>Runs sigtel on it, and requires every fault to be found.</summary>
    public (Timed Run, List<Finding> Findings) Analyze(string? store = null, bool oneCore = false, string program = ThisBuild)
    {
        string[] command = store is null ? Command(program, Log) : [.. Command(program, Log), "--store", store];
        var run = Timed.Run(oneCore ? ["taskset", "--cpu-list", "0", .. command] : command);
        List<Finding> findings =
            [.. run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => FindingJson.Parse(Encoding.UTF8.GetBytes(line)))];
        Traffic.RequireAllFound(Faults, findings);
        return (run, findings);
    }

    /// <summary>Runs it on the log's first lines alone.</summary>
    public Timed AnalyzeOpening(int events)
    {
        File.WriteAllLines(this["opening.csv"], File.ReadLines(Log).Take(events + 1));
        return Timed.Run(Command(ThisBuild, this["opening.csv"]));
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private string[] Command(string program, string log) => [program, "analyze", log, "--territory", Territories, "--format", "jsonl"];
}
