using System.Text;
using Telemetry.Detection;
using Telemetry.Detection.Findings;
using Telemetry.Detection.Ordering;
using Telemetry.Formats;
using Telemetry.Formats.Csv;
using Telemetry.Formats.Events;
using Telemetry.Simulation.Options;
using Telemetry.Streaming.Batch;

namespace Telemetry.Tests;

public sealed class AllocationTests
{
    [Theory]
    [InlineData("csv")]
    [InlineData("csv with local times and words")]
    [InlineData("jsonl")]
    public void Parsing_ordering_and_every_rule_allocate_nothing_in_steady_state(string format)
    {
        var traffic = Simulated.Run(
            new SimulationOptions { Territories = 3, Sidings = 3, Locomotives = true, Duration = TimeSpan.FromDays(4) });
        var lines = traffic.Lines.Select(line => (format, line.Split(',')) switch
        {
            ("csv", _) => line,
            ("jsonl", var f) => $$"""{"time":"{{f[0]}}","unit":"{{f[1]}}","point":"{{f[2]}}","value":{{Json(f[3])}},"seq":{{f[4]}}}""",
            (_, var f) => $"{f[0][..^1]},\"{f[1]}\",{f[2]},{InWords(f[2], f[3])},{f[4]}\r",
        }).ToArray();
        byte[] Bytes(IEnumerable<string> part) => Encoding.UTF8.GetBytes(string.Join('\n', part) + "\n");
        var (warmUp, steady) = (Bytes(lines[..^100_000]), Bytes(lines[^100_000..]));

        var (names, verdicts) = (new NameTable(), new Counted());
        var judging = new LocomotiveRouter(traffic.Railroad, names, new Lanes(names, traffic.Railroad, verdicts, stored: null));
        var intake = new EventIntake(names, traffic.Railroad, null, judging, QuietLog.Instance);
        LineParser parser = format == "jsonl" ? new JsonLinesParser(intake) : new CsvParser(intake, CsvLayout.Headerless);
        parser.Parse(warmUp);
        var measured = verdicts.Measurements;

        Assert.Equal(0, Allocated.By(() => parser.Parse(steady)));

        Assert.Equal(lines.Length, intake.Accepted);
        Assert.True(verdicts.Measurements - measured > 1000);
    }

    /// <summary>Each scene is played twice, so that the second time finds every buffer at its size.</summary>
    [Theory]
    [InlineData("fleeting")]
    [InlineData("call-on")]
    [InlineData("meet")]
    [InlineData("split-and-return-to-train")]
    [InlineData("spur-electric-lock")]
    [InlineData("into-yard-without-track-circuit")]
    [InlineData("double-track-and-crossovers")]
    [InlineData("work-train")]
    [InlineData("coded-track")]
    [InlineData("flashing-yellow")]
    [InlineData("approach-lit-lamps-only")]
    public void Following_trains_through_ordinary_work_allocates_nothing(string scene)
    {
        var railroad = Scenes.Railroad(scene);
        var (read, verdicts) = (Heard.Read(Simulated.File(Scenes.Lines(scene)), railroad), new Counted());
        var judge = new Judge(railroad.Territories[0], read.Names, verdicts);
        var (atRest, events) = (judge.Save(), read.Events.ToArray());
        judge.Accept(events);
        judge.Restore(atRest);
        var moved = verdicts.Movements;

        Assert.Equal(0, Allocated.By(() => judge.Accept(events)));

        Assert.True(verdicts.Movements > moved);
    }

    [Fact]
    public void The_count_sees_one_small_object() => Assert.InRange(Allocated.By(() => GC.KeepAlive(new byte[1])), 1, long.MaxValue);

    [Fact]
    public void The_count_is_not_raised_by_a_background_collection()
    {
        var slowToMark = Enumerable.Range(0, 400_000).Select(_ => new object()).ToArray();
        for (var round = 0; round < 3; round++)
        {
            GC.Collect(2, GCCollectionMode.Forced, blocking: false);

            // A blocking collection of every generation waits for the background one to end.
            Assert.Equal(0, Allocated.By(() => GC.Collect()));
        }

        GC.KeepAlive(slowToMark);
    }

    private static string Json(string value) => value.All(char.IsDigit) ? value : $"\"{value}\"";

    private static string InWords(string point, string value) =>
        point == "HEARTBEAT" ? "alive" : value switch { "1" => "picked", "0" => "dropped", _ => value };

    private sealed class Counted : IVerdicts
    {
        public long Measurements { get; private set; }

        public long Movements { get; private set; }

        public void Changed(Finding finding) => Assert.Fail(finding.Summary);

        public void Final(Finding finding) => Assert.Fail(finding.Summary);

        public void Moved(in TrainMovement movement) => Movements++;

        public void Measured(in Measurement measurement) => Measurements++;
    }
}
