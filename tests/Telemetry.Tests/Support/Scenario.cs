using System.Globalization;

namespace Telemetry.Tests;

/// <summary>
/// A few relay changes on the prairie and harbor territories, from rest: tracks clear, switches normal, signals at stop.
/// Steps are parted by semicolons. "12.5 W1/1TR=0 1LR=1" is one frame at 12.5 s; "W1 loses" skips a seq; "600 end" sets where the
/// log ends, which is otherwise two minutes after the last step.
/// </summary>
internal static class Scenario
{
    /// <summary>An eastward train has passed W1's signal 2E for the main track, and stands on 1T from 60 s and on MT from 70 s.</summary>
    public const string TrainAtW1 = "10 W1/1LR=0; 12 W1/2EHR=1; 20 W1/ATR=0; 60 W1/1TR=0; 60.3 W1/2EHR=0; 70 W1/MTR=0; ";

    /// <summary>It has gone on to stand on MT alone, and the switch behind it is free.</summary>
    public const string TrainOnMain = TrainAtW1 + "100 W1/ATR=1; 110 W1/1TR=1; 116 W1/1LR=1; ";

    /// <summary>It has passed E1's signal 2EA at 130 s, and is alone in section S1, on E1/AT.</summary>
    public const string TrainInSection = TrainOnMain
        + "120 E1/1LR=0; 122 E1/2EAHR=1; 130 E1/1TR=0; 130.3 E1/2EAHR=0; 140 E1/ATR=0; 160 W1/MTR=1; 170 E1/1TR=1; 176 E1/1LR=1; ";

    private static readonly long Zero = DateTimeOffset.Parse("2026-03-02T12:00:00Z", CultureInfo.InvariantCulture).ToUnixTimeMilliseconds();

    /// <param name="expected">Findings as "rule site subject start..end", parted by semicolons. With no end, the end is not compared.</param>
    /// <param name="edit">"old => new", applied to the territories' text.</param>
    public static Heard Expect(string steps, string expected, string? edit = null)
    {
        var heard = Run(steps, edit);
        var wanted = expected.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var found = heard.Findings.Order(Comparer<Finding>.Create(Finding.Compare)).Select((finding, index) =>
            $"{finding.Rule.Name} {finding.Site} {finding.Subject} {Seconds(finding.Start)}"
            + (index >= wanted.Length || wanted[index].Contains("..", StringComparison.Ordinal) ? $"..{Seconds(finding.End)}" : ""));
        Assert.Equal(wanted, found);
        return heard;
    }

    public static Heard Run(string steps, string? edit = null)
    {
        var railroad = Territories(edit);
        var heard = Heard.Read(Csv(steps, railroad), railroad);
        Assert.Empty(heard.Rejections);
        var lanes = new Lanes(heard.Names, railroad, heard, stored: null);
        lanes.Accept([.. heard.Events.OrderBy(e => e.Time)]);
        lanes.Finish();
        return heard;
    }

    public static Railroad Territories(string? edit = null)
    {
        var files = Directory.GetFiles(Repo.Territories).Select(path => (Name: path, Yaml: File.ReadAllText(path))).ToList();
        if (edit?.Split(" => ") is not [var old, var replacement]) return TerritoryFiles.Parse(files).OrThrow();
        Assert.Contains(files, file => file.Yaml.Contains(old, StringComparison.Ordinal));
        return TerritoryFiles.Parse(files.Select(file => (file.Name, file.Yaml.Replace(old, replacement, StringComparison.Ordinal))))
            .OrThrow();
    }

    public static string Seconds(long? time) => time is { } known ? Times.Seconds(known - Zero).ToString(CultureInfo.InvariantCulture) : "";

    public static string Csv(string steps, Railroad railroad)
    {
        List<string> lines = [];
        Dictionary<string, int> seq = [];
        void Frame(long time, string unit, IEnumerable<string> changes)
        {
            if (seq.TryAdd(unit, 0))
            {
                Frame(Zero, unit, railroad.OfRecorder(unit)!.Relays.Where(point => point.Unit == unit)
                    .Select(point => $"{point.Name}={AtRest(point)}"));
            }

            seq[unit]++;
            lines.AddRange(changes.Select(change => $"{Times.Iso(time)},{unit},{change.Replace('=', ',')},{seq[unit]}"));
        }

        var (now, end) = (Zero, (long?)null);
        long TimeOf(string[] words) =>
            now = words[1] == "loses" ? now : Zero + (long)Math.Round(double.Parse(words[0], CultureInfo.InvariantCulture) * 1000);
        var timed = steps.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(step => step.Split(' '))
            .Select(words => (Time: TimeOf(words), Words: words)).OrderBy(step => step.Time).ToList();
        foreach (var (time, words) in timed)
        {
            if (words[1] == "loses") Frame(time, words[0], []);
            else if (words[1].Split('/') is [var unit, var first]) Frame(time, unit, [first, .. words[2..]]);
            else end = time;
        }

        // The prairie's recorders depend on one another; each of the harbor's stands alone.
        var prairie = railroad.Named("prairie")!.Recorders.Select(recorder => recorder.Unit).ToList();
        foreach (var unit in prairie.Exists(seq.ContainsKey) ? prairie : [.. seq.Keys])
            Frame(end ?? timed[^1].Time + 120_000, unit, ["HEARTBEAT=1"]);
        return Simulated.File(lines);
    }

    private static int AtRest(Point point) =>
        point.Name.EndsWith("TR", StringComparison.Ordinal) || point.Name.Contains("NW", StringComparison.Ordinal)
        || point.Name is "1LR" or "BLR" or "RLR" or "SFR" ? 1 : 0;
}
