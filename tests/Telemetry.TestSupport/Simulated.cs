using System.Text;
using Telemetry.Formats.Territories;
using Telemetry.Simulation;
using Telemetry.Simulation.Options;

namespace Telemetry.Tests;

/// <summary>A simulated railway, its territories and its log.</summary>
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
