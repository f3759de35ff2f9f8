using System.Text;
using Telemetry.Formats.Logs;
using Telemetry.Formats.Territories;
using Telemetry.Model.Serialization;
using Telemetry.Simulation;
using Telemetry.Simulation.Options;
using Telemetry.Streaming.Batch;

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

    /// <summary>With a territory column if any line has one.</summary>
    public static string File(IEnumerable<string> lines)
    {
        List<string> all = [.. lines];
        var header = all.Exists(line => line.AsSpan().Count(',') == 5) ? $"{Header},territory" : Header;
        return string.Join('\n', all.Prepend(header)) + "\n";
    }

    /// <summary>The lines, with each locomotive said to move among territories, at about one event in so many.</summary>
    public string[] Roaming(int seed, int oneIn, params string[] territories)
    {
        var dice = new Random(seed);
        Dictionary<string, (string Time, string Where, string Bound)> last = [];
        return [.. Lines.Select(line =>
        {
            var fields = line.Split(',');
            if (Railroad.OfRecorder(fields[1]) is not null) return line;

            // A signal is passed in its own territory, and a frame is sent from one place.
            var (time, where, bound) = last.GetValueOrDefault(fields[1], ("", "", territories[0]));
            if (time != fields[0]) where = bound = dice.Next(oneIn) == 0 ? territories[dice.Next(territories.Length)] : bound;
            if (fields[2] == "SIGNAL") where = Railroad.OfLocomotive(fields[1])!.Name;
            last[fields[1]] = (fields[0], where, bound);
            return $"{line},{where}";
        })];
    }
}
