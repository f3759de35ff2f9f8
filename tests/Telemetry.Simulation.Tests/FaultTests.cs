using System.Text;
using System.Text.Json;
using Telemetry.Simulation.Options;

namespace Telemetry.Simulation.Tests;

public sealed class FaultTests
{
    /// <summary>For each kind, the point whose change is its first sign in the log. A star stands for the fault's subject.</summary>
    private static readonly Dictionary<string, (string Point, bool IsUp)> FirstSigns = new()
    {
        ["rusty-rail"] = ("*R", true),
        ["long-loss-of-shunt"] = ("*R", true),
        ["broken-rail"] = ("*R", false),
        ["bobbing-relay"] = ("*R", false),
        ["welded-home-relay"] = ("TR", false),
        ["wrapped-switch-contact"] = ("NWPR", false),
        ["foreign-current"] = ("*HR", true),
        ["failed-traffic-locking"] = ("*HR", true),
        ["crossed-line-wires"] = ("*DR", true),
        ["crossed-lamp-wires"] = ("*GECR", true),
        ["wrapped-bridge-contact"] = ("RLR", false),
        ["wrapped-fence-contact"] = ("SFR", false),
        ["failed-detector-locking"] = ("*LR", true),
        ["failed-route-locking"] = ("*LR", true),
        ["missing-shunt-delay"] = ("*LR", true),
        ["failed-indication-locking"] = ("*LR", true),
        ["short-timer"] = ("LR", true),
        ["short-lock-timer"] = ("WLR", true),
        ["short-approach-timer"] = ("LR", true),
        ["missing-diamond-delay"] = ("*HR", true),
        ["overrun"] = ("TR", false),
    };

    public static TheoryData<string> WaysideKinds => [.. Railway.FaultKinds.Except(["dropped-messages", "dead-radio"])];

    [Theory]
    [InlineData(1, 2, 3)]
    [InlineData(2, 2, 1)]
    [InlineData(3, 5, 12)]
    public void As_many_faults_as_kinds_gives_every_kind_one_at_a_time(int seed, int sidings, int trains)
    {
        var options = new SimulationOptions { Seed = seed, Sidings = sidings, Trains = trains, Faults = Railway.FaultKinds.Count };
        var faults = new Run(options).Railway.Faults;

        Assert.Equal(Railway.FaultKinds.Order(), faults.Select(fault => fault.Kind).Order());
        Assert.All(faults.Zip(faults.Skip(1)), pair => Assert.True(pair.First.To < pair.Second.From));
    }

    [Theory]
    [MemberData(nameof(WaysideKinds))]
    public void A_fault_moves_its_relay_within_its_window(string kind)
    {
        var run = new Run(new() { Faults = 3, FaultKinds = [kind] });

        Assert.Equal([kind, kind, kind], run.Railway.Faults.Select(fault => fault.Kind));
        foreach (var fault in run.Railway.Faults)
        {
            var point = FirstSigns[kind].Point.Replace("*", fault.Subject, StringComparison.Ordinal);
            Assert.Contains(
                run.Rows.Where(row => row.Time >= fault.From && row.Time <= fault.To),
                row => row.Point.EndsWith(point, StringComparison.Ordinal) && row.IsUp == FirstSigns[kind].IsUp);
        }
    }

    [Theory]
    [InlineData("dropped-messages", 0)]
    [InlineData("dead-radio", 30)]
    public void After_losing_frames_a_recorder_reports_all_its_points_again(string kind, int silentMinutes)
    {
        var run = new Run(new() { Faults = 1, FaultKinds = [kind] });
        var fault = Assert.Single(run.Railway.Faults);
        var frames = run.Rows.Where(row => row.Unit == fault.Subject).GroupBy(row => row.Time).Select(frame => frame.ToList()).ToList();
        var (before, after) = Assert.Single(frames.Zip(frames.Skip(1)), pair => (byte)(pair.Second[0].Seq - pair.First[0].Seq) > 1);

        Assert.InRange(before[0].Time, fault.From, fault.To);
        Assert.True(after[0].Time - before[0].Time > TimeSpan.FromMinutes(silentMinutes));
        Assert.Equal(frames[0].Select(row => row.Point), after.Select(row => row.Point));
    }

    [Fact]
    public void Faults_beyond_the_end_of_a_cut_log_are_not_listed()
    {
        var options = new SimulationOptions { Faults = 100, FaultKinds = ["overrun"] };
        var whole = new Run(options);
        var cut = new Run(options with { MaxEvents = whole.Rows.FindIndex(row => row.Time > whole.Railway.Faults[20].From) });

        Assert.Equal(whole.Railway.Faults.Take(20), cut.Railway.Faults);
    }

    [Fact]
    public void Faults_are_written_as_json_lines()
    {
        var railway = new Run(new() { Territories = 2, Faults = 2 }).Railway;
        using var jsonl = new MemoryStream();
        railway.WriteFaults(jsonl);
        var lines = Encoding.UTF8.GetString(jsonl.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(4, lines.Length);
        Assert.Equal(railway.Faults, lines.Select(line => JsonSerializer.Deserialize<InjectedFault>(line, JsonSerializerOptions.Web)));
        Assert.Matches("""^\{"kind":.*"territory":"line-\d".*"from":"[-\d]{10}T[:\d]{8}\.\d{3}Z","to":""", lines[0]);
    }
}
