using System.Text;
using Telemetry.Formats.Territories;

namespace Telemetry.Live.Tests;

/// <summary>A controlled point with one switch and one signal, whose events are few and are written by script.</summary>
/// <param name="Id">Also its recorder's name.</param>
internal sealed record Junction(string Id, string TimeLocking = "3m")
{
    public string Yaml => $$"""
          - id: {{Id}}
            kind: controlled-point
            tracks:
              - {id: AT, clear: ATR, entry: true}
              - {id: 1T, clear: 1TR}
              - {id: MT, clear: MTR, entry: true}
            switches:
              - {id: "1", kind: power, track: 1T, normal: NWPR, reverse: RWPR, unlocked: LR}
            signals:
              - id: 2E
                aspects: {clear: HR}
                approach: [AT]
                time_locking: {{TimeLocking}}
                routes:
                  - {id: main, switches: {"1": normal}, tracks: [1T, MT]}

        """;

    public static string TerritoryOf(string name, params IEnumerable<Junction> sites) =>
        $"territory: {name}\ntimezone: UTC\nsites:\n{string.Concat(sites.Select(site => site.Yaml))}";

    public static Railroad RailroadOf(params IEnumerable<string> files) =>
        TerritoryFiles.Load(files.Select((yaml, index) => ($"{index}.yaml", Encoding.UTF8.GetBytes(yaml)))).OrThrow();

    /// <param name="script">Like "0 HR,1 100 NWPR,0": milliseconds after <paramref name="time"/>, and the changes then.</param>
    public List<string> Lines(long time, string script)
    {
        var (at, lines) = (time, new List<string>());
        foreach (var word in script.Split(' '))
        {
            if (long.TryParse(word, out var after)) at = time + after;
            else lines.Add($"{at},{Id},{word},");
        }

        return lines;
    }

    public List<string> AtRest(long time) => Lines(time, "ATR,1 1TR,1 MTR,1 NWPR,1 RWPR,0 LR,0 HR,0");

    public List<string> Heartbeat(long time) => Lines(time, "HEARTBEAT,1");

    /// <summary>The signal stays clear over an open switch from 100 ms on.</summary>
    public List<string> FalseProceed(long time) => Lines(time, "HR,1 100 NWPR,0");

    public List<string> Mended(long time) => Lines(time, "HR,0 1000 NWPR,1");

    /// <summary>The switch is unlocked some time after the signal is taken away.</summary>
    public List<string> Release(long time, long after) => Lines(time, $"HR,1 10000 HR,0 {10_000 + after} LR,1 {20_000 + after} LR,0");

    /// <summary>A train runs through, and may lose shunt for a second on its approach.</summary>
    public List<string> Train(long time, bool losesShunt) => Lines(
        time,
        $"HR,1 20000 ATR,0 {(losesShunt ? "30000 ATR,1 31000 ATR,0 " : "")}60000 1TR,0 60300 HR,0 70000 MTR,0 80000 ATR,1 90000 1TR,1 "
        + "150000 MTR,1");

    /// <summary>A train comes onto the switch and vanishes there.</summary>
    public List<string> LostTrain(long time) => Lines(time, "HR,1 20000 ATR,0 60000 1TR,0 60300 HR,0 80000 ATR,1 100000 1TR,1");

    public List<string> Found(long time) => Lines(time, "1TR,0 10000 MTR,0 30000 1TR,1 90000 MTR,1");
}
