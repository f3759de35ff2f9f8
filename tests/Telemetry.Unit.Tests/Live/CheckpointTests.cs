using Telemetry.Detection.History;
using Telemetry.Model.Serialization;

namespace Telemetry.Tests;

public sealed class CheckpointTests
{
    /// <summary>As release 0.5.0 stored it. Every later release must start from it, so it is never to be edited.</summary>
    private const string Released = """
        {"time":1772452920000,
         "units":[{"unit":"W1","times":[1772452800000,1772452800000,1772452800000,1772452860000,1772452880000],"seqs":[1,2,3,4,5],
                   "points":["ATR","MTR","1TR","1TR","1TR"],"values":["1","1","1","0","1"],"visit":null}],
         "open_findings":[{"rule":"train-lost","territory":"prairie","site":"W1","subject":"1T","start":"2026-03-02T12:01:20.000Z",
                           "summary":"A train vanished.","evidence":[]}],
         "trains":[{"first_seen_on":"W1/AT","first_seen_at":1772452000000,"certainty":"sure","head":"W1/1T","direction":null,
                    "locomotive":"4410","stays":[],"left_behind_at":null,"lost":{"at":1772452880000,"into":null,"blamed":"W1/1T"}}],
         "learned":{"losses W1/1T":[1772400000000,1772420000000]}}
        """;

    public static TheoryData<string> Names => [.. Scenes.Names];

    [Fact]
    public void A_released_checkpoint_gives_back_its_readings_its_lost_train_and_what_was_learned()
    {
        var (railroad, checkpoint) = (Scenario.Territories(), CheckpointJson.Parse(System.Text.Encoding.UTF8.GetBytes(Released)));
        var read = Heard.Read("time,unit,point,value,seq\n2026-03-02T12:03:00Z,W1,1TR,0,6\n", railroad);
        var timeline = new Timeline(railroad.Named("prairie")!, read.Names, new Snapshot(checkpoint.Time, []) { Checkpoint = checkpoint });

        timeline.Add([.. read.Events], []);
        timeline.AdvanceTo(read.Events[0].Time);

        var findings = timeline.Verdicts.Findings.Select(judged => judged.Verdict).ToDictionary(finding => finding.Rule.Name);
        Assert.Equal(["track.unreliable", "train-lost"], findings.Keys.Order());
        Assert.Equal(("A train vanished.", 100), (findings["train-lost"].Summary, findings["train-lost"].Measured));
        var train = findings["track.unreliable"].Train!;
        Assert.Equal(("W1/AT@2026-03-02T11:46:40.000Z", "4410"), (train.Train, train.Locomotive));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_scene_gives_the_same_findings_when_a_new_judge_takes_over_in_any_quiet_moment(string name)
    {
        var (territory, next) = (Scenes.Railroad(name).Territories[0], Scenes.Railroad(name).Territories[0]);
        var read = Heard.Read(Simulated.File(Scenes.Lines(name)), Scenes.Railroad(name));
        var times = read.Events.Select(one => one.Time).Order().ToList();
        var quiet = times.Zip(times.Skip(1)).Where(pair => pair.Second - pair.First > 10 * Times.Second)
            .Select(pair => pair.Second - 1).ToList();

        var expected = Judge(read, territory);
        var some = quiet.Where((_, index) => index % (1 + (quiet.Count / 12)) == 0);
        Assert.All(some, time => Assert.Equal(expected, Judge(read, territory, new Handover(time, next, []))));
    }

    [Theory]
    [InlineData("cab-better-than-wayside")]
    [InlineData("cab-penalty-late")]
    [InlineData("cab-overspeed")]
    [InlineData("cab-healthy-downgrade")]
    [InlineData("train-lost")]
    [InlineData("time-locking-short")]
    [InlineData("signal-holds-behind-train")]
    public void A_timer_runs_on_when_a_new_judge_takes_over_just_after_any_event(string log)
    {
        var read = Heard.Read(File.ReadAllText(Repo.Log(log)), Scenario.Territories());
        var name = read.Names[read.Events[^1].Territory];
        var (territory, next) = (Scenario.Territories().Named(name)!, Scenario.Territories().Named(name)!);

        var expected = Judge(read, territory);

        Assert.Equal(log.Contains("healthy", StringComparison.Ordinal), expected.Count == 0);
        Assert.All(
            read.Events.Select(one => one.Time + 1).Distinct(),
            time => Assert.Equal(expected, Judge(read, territory, new Handover(time, next, []))));
    }

    private static List<string> Judge(Heard read, Territory territory, params Handover[] handovers)
    {
        var timeline = new Timeline(territory, read.Names, start: null, handovers: handovers);
        timeline.Add([.. read.Events], []);
        timeline.AdvanceTo(read.Events.Max(one => one.Time));
        return [.. timeline.Verdicts.Findings.Select(judged => judged.Verdict).Where(finding => finding.WithdrawnReason is null)
            .Select(finding => $"{finding.Key} {finding.End}").Order()];
    }
}
