using System.Globalization;
using Telemetry.Detection.Ordering;
using Telemetry.Formats.Territories;
using Telemetry.Streaming.Batch;

namespace Telemetry.Tests;

/// <summary>
/// A few relay changes on the prairie and harbor territories, from rest: tracks clear, switches normal, signals at stop.
/// Steps are parted by semicolons. "12.5 W1/1TR=0 1LR=1" is one frame at 12.5 s; "W1 loses" skips a seq; "600 end" sets where the
/// log ends, which is otherwise two minutes after the last step. Locomotives ATC and ATS start at 60 mph, the first under a clear cab
/// signal; "20 ATC enters prairie" dates its later events there.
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

    /// <summary>MP12's spur has no lock, but a signal OUT in lieu of one. Add its locking and a closing brace.</summary>
    public const string SignalInLieu = "kind: electric-lock, track: BT, normal: NWPR, reverse: RWPR, unlocked: WLR, time_locking: 5m"
        + " => kind: hand, track: BT, normal: NWPR, reverse: RWPR ++ devices: [FENCE]}] => devices: [FENCE]}]\n"
        + "      - id: OUT\n        aspects: {restricting: OHR}\n        routes: [{id: out, switches: {SPUR: reverse}, tracks: [BT]}]\n"
        + "        in_lieu_of_lock: {switch: SPUR";

    private const string Running = "CAB=clear SPEED=60 PCS=0 ACK=0 SUP=0 ALARM=0 CUTOUT=0 ABSBLK=0 VOLTS=32";

    private static readonly long Zero = DateTimeOffset.Parse("2026-03-02T12:00:00Z", CultureInfo.InvariantCulture).ToUnixTimeMilliseconds();

    /// <param name="expected">Findings as "rule site subject start..end", parted by semicolons. An end left out is not compared.</param>
    /// <param name="edit">"old => new", applied to the territories' text. Several are parted by " ++ ".</param>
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
        return Judge(railroad, Csv(steps, railroad));
    }

    public static Heard Judge(Railroad railroad, string csv)
    {
        var heard = Heard.Read(csv, railroad);
        Assert.Empty(heard.Rejections);
        var lanes = new Lanes(heard.Names, railroad, heard, stored: null);
        var router = new LocomotiveRouter(railroad, heard.Names, lanes);
        router.Accept([.. heard.Events.OrderBy(e => e.Time)]);
        router.Flush();
        lanes.Finish();
        return heard;
    }

    public static Railroad Territories(string? edit = null)
    {
        var files = Directory.GetFiles(Repo.Territories).Select(path => (Name: path, Yaml: File.ReadAllText(path))).ToList();
        foreach (var change in edit?.Split(" ++ ") ?? [])
        {
            var (old, replacement) = change.Split(" => ") is [var left, var right] ? (left, right) : throw new ArgumentException(change);
            Assert.Contains(files, file => file.Yaml.Contains(old, StringComparison.Ordinal));
            files = [.. files.Select(file => (file.Name, file.Yaml.Replace(old, replacement, StringComparison.Ordinal)))];
        }

        return TerritoryFiles.Parse(files).OrThrow();
    }

    /// <summary>Takes one side of each "(a|b)".</summary>
    public static string Choose(string text, int side) =>
        string.Concat(text.Split('(', ')').Select((part, index) => index % 2 == 0 ? part : part.Split('|')[side]));

    public static string Seconds(long? time) => time is { } known ? Times.Seconds(known - Zero).ToString(CultureInfo.InvariantCulture) : "";

    public static string Csv(string steps, Railroad railroad)
    {
        List<string> lines = [];
        Dictionary<string, int> seq = [];
        Dictionary<string, string> running = [];
        void Frame(long time, string unit, IEnumerable<string> changes)
        {
            if (seq.TryAdd(unit, 0))
            {
                Frame(Zero, unit, railroad.OfRecorder(unit)?.Relays.Where(point => point.Unit == unit)
                    .Select(point => $"{point.Name}={AtRest(point)}") ?? Running.Split(' '));
            }

            seq[unit]++;
            var where = running.GetValueOrDefault(unit);
            lines.AddRange(changes.Select(change => $"{Times.Iso(time)},{unit},{change.Replace('=', ',')},{seq[unit]}{where}"));
        }

        void Enter(long time, string unit, string territory)
        {
            if (!seq.ContainsKey(unit)) Frame(time - 1, unit, ["HEARTBEAT=1"]);
            running[unit] = $",{territory}";
            Frame(time, unit, ["HEARTBEAT=1"]);
        }

        var (now, end) = (Zero, (long?)null);
        long TimeOf(string[] words) =>
            now = words[1] == "loses" ? now : Zero + (long)Math.Round(double.Parse(words[0], CultureInfo.InvariantCulture) * 1000);
        var timed = steps.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(step => step.Split(' '))
            .Select(words => (Time: TimeOf(words), Words: words)).OrderBy(step => step.Time).ToList();
        foreach (var (time, words) in timed)
        {
            if (words[1] == "loses") Frame(time, words[0], []);
            else if (words is [_, var locomotive, "enters", var territory]) Enter(time, locomotive, territory);
            else if (words[1].Split('/', 2) is [var unit, var first]) Frame(time, unit, [first, .. words[2..]]);
            else end = time;
        }

        // The prairie's recorders depend on one another; each of the harbor's stands alone.
        var prairie = railroad.Named("prairie")!.Recorders.Select(recorder => recorder.Unit).ToList();
        foreach (var unit in prairie.Exists(seq.ContainsKey) ? [.. prairie, .. seq.Keys.Where(IsLocomotive)] : seq.Keys.ToList())
            Frame(end ?? timed[^1].Time + 120_000, unit, ["HEARTBEAT=1"]);
        return Simulated.File(lines);
    }

    private static bool IsLocomotive(string unit) => unit.StartsWith("AT", StringComparison.Ordinal);

    private static int AtRest(Point point) =>
        point.Name.EndsWith("TR", StringComparison.Ordinal) || point.Name.Contains("NW", StringComparison.Ordinal)
        || point.Name is "1LR" or "BLR" or "RLR" or "SFR" ? 1 : 0;
}
