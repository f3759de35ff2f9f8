using System.Text;
using Telemetry.Simulation;

namespace Telemetry.Tests;

/// <summary>The whole batch path, in this process.</summary>
internal sealed record Analyzed(List<Finding> Findings, long Events, long Repeats, bool Sorted, Heard Log)
{
    public string[] Json => [.. Findings.Select(finding => Encoding.UTF8.GetString(FindingJson.Serialize(finding)))];

    public static async Task<Analyzed> OfAsync(Railroad railroad, IEnumerable<string> files, AnalysisOptions? options = null)
    {
        using var scratch = new Scratch();
        var log = new Heard();
        using var logs =
            LogSet.Open([.. files.Select((text, index) => scratch.Write($"{index}.csv", text))], () => Stream.Null, railroad, log);
        using var result = await new Analysis(logs, railroad, options ?? new AnalysisOptions(), log).RunAsync(CancellationToken.None);
        return new Analyzed([.. result.Findings.InOrder()], result.Events, result.Repeats, result.Sorted, log);
    }
}

internal sealed record Simulated(Railway Railway, Railroad Railroad, string Csv)
{
    public const string Header = "time,unit,point,value,seq";

    public string[] Lines => Csv.Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];

    public static Simulated Run(SimulationOptions options)
    {
        var railway = new Railway(options);
        using var csv = new MemoryStream();
        railway.WriteEvents(csv);
        return new Simulated(railway, TerritoryFiles.Parse(railway.Territories).OrThrow(), Encoding.UTF8.GetString(csv.ToArray()));
    }

    public static string File(IEnumerable<string> lines) => string.Join('\n', lines.Prepend(Header)) + "\n";
}
