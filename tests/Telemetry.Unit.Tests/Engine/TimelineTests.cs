using CsCheck;
using Telemetry.Detection;
using Telemetry.Detection.History;
using Telemetry.Detection.Ordering;
using Telemetry.Simulation;
using Telemetry.Simulation.Options;
using Telemetry.Streaming.Batch;

namespace Telemetry.Tests;

public sealed class TimelineTests
{
    private static readonly Simulated Day =
        Simulated.Run(new SimulationOptions { Faults = 37, FaultKinds = Railway.AllFaultKinds, Duration = TimeSpan.FromHours(16) });

    public static TheoryData<string> Logs => CaseTests.Names;

    public static TheoryData<string> SceneNames => [.. Scenes.Names];

    [Theory]
    [MemberData(nameof(Logs))]
    public void A_judge_restored_elsewhere_at_every_step_of_a_case_concludes_the_same(string name)
    {
        var railroad = Scenario.Territories();
        var read = Heard.Read(File.ReadAllText(Repo.Log(name)), railroad);

        AssertRelayAgrees(railroad.Named(read.Names[read.Events[0].Territory])!, read, freshJudges: true);
    }

    [Theory]
    [MemberData(nameof(SceneNames))]
    public void A_judge_restored_elsewhere_at_every_step_of_a_scene_concludes_the_same(string name)
    {
        var railroad = Scenes.Railroad(name);

        AssertRelayAgrees(railroad.Territories[0], Heard.Read(Simulated.File(Scenes.Lines(name)), railroad), freshJudges: false);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public void A_judge_restored_elsewhere_at_every_step_of_a_faulty_day_concludes_the_same() =>
        AssertRelayAgrees(Day.Railroad.Territories[0], Heard.Read(Day.Csv, Day.Railroad), freshJudges: false);

    [Fact]
    public void Late_events_bring_a_timeline_to_the_verdicts_of_events_in_order()
    {
        var (territory, read) = (Day.Railroad.Territories[0], Heard.Read(Day.Csv, Day.Railroad));
        var expected = new Heard(read.Names);
        var lanes = new Lanes(read.Names, Day.Railroad, expected, stored: null);
        lanes.Accept([.. read.Events]);
        lanes.Finish();

        Gen.Select(Gen.Int, Pick.From(16, 200), Pick.From(3, 40, 2000)).Sample(
            (seed, perSnapshot, reach) =>
            {
                var dice = new Random(seed);
                var timeline = new Timeline(territory, read.Names, start: null, new TimelineDepth(perSnapshot));
                var arrivals = read.Events.Select((e, index) => (e, At: index + (dice.Next(30) == 0 ? dice.Next(reach) : 0)))
                    .OrderBy(entry => entry.At);
                foreach (var batch in arrivals.Select(entry => entry.e).Chunk(60))
                {
                    timeline.Add([.. batch, .. batch[..^1]], []);
                    timeline.ExpectBacklog(dice.Next(3) == 0);
                    timeline.AdvanceTo(timeline.NewestThrough(long.MaxValue));
                }

                Assert.Equal(
                    Heard.Json(expected.Findings),
                    Heard.Json(timeline.Verdicts.Findings.Select(f => f.Verdict).Where(f => f.WithdrawnReason is null)));
                Assert.Equal(expected.Measurements, timeline.Verdicts.Measurements.Select(measurement => measurement.Verdict));
            },
            iter: 8,
            threads: 1);
    }

    /// <summary>Two judges take turns, each with its own name ids, so whatever a snapshot leaves out is stale or missing.</summary>
    internal static void AssertRelayAgrees(Territory territory, Heard read, bool freshJudges)
    {
        var ordered = new Heard(read.Names);
        var sequencer = new Sequencer(territory, read.Names);
        read.Events.ForEach(e => sequencer.TryAdd(e));
        sequencer.Release(long.MaxValue, ordered);
        var (expected, actual) = (new Heard(read.Names), new Heard());
        var alone = new Judge(territory, read.Names, expected);
        alone.Accept([.. ordered.Events]);

        NameTable[] names = [read.Names, new()];
        Judge[] judges = [new(territory, names[0], actual), new(territory, names[1], actual)];
        foreach (var (turn, events) in ordered.Events.GroupBy(e => e.Time).Index())
        {
            var (mine, own) = (turn % 2, names[turn % 2]);
            if (freshJudges) judges[mine] = new Judge(territory, own, actual);
            judges[mine].Restore(judges[1 - mine].Save());
            int Own(int name) => own.Intern(read.Names[name]);
            Value OwnValue(Value value) => value.IsWord ? Value.FromWord(Own(value.Word)) : value;
            judges[mine].Accept([.. events.Select(e => e with { Unit = Own(e.Unit), Point = Own(e.Point), Value = OwnValue(e.Value) })]);
        }

        Assert.Equal(Heard.Json(expected.Changes), Heard.Json(actual.Changes));
        Assert.Equal(
            expected.Measurements.Select(m => (m.Time, m.Kind, m.Required, m.Measured, m.Route == 0)),
            actual.Measurements.Select(m => (m.Time, m.Kind, m.Required, m.Measured, m.Route == 0)));
        Assert.Equal(expected.Movements.Select(Shape), actual.Movements.Select(Shape));
    }

    /// <summary>What is left of a movement without its name ids, which differ from judge to judge.</summary>
    private static object Shape(TrainMovement told) =>
        (told.Entered, told.Exited, told.TrainSince, told.Direction == 0, told.Locomotive == 0, told.Withdrawn);
}
