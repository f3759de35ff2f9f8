using Telemetry.Detection;

namespace Telemetry.Tests;

/// <summary>Relays that change at random make no sense as railroading, and train following must survive them all the same.</summary>
public sealed class RandomTrafficTests
{
    private const long Start = 1_780_000_000_000;

    public static TheoryData<string> Layouts =>
    [
        "meet", "dalwhinnie", "cowan", "rosslyn", "spur-electric-lock", "niles", "storm-outage", "hi-rail", "coded-track",
        "diamond-dead-section",
    ];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Every_stay_that_begins_has_ended_once_the_line_is_clear(string layout)
    {
        var railroad = Scenes.Railroad(layout);
        for (var seed = 0; seed < Seeds; seed++)
        {
            var heard = Scenario.Judge(railroad, Log(railroad.Territories[0], seed, changes: 1500));

            var stays = heard.Movements.GroupBy(told => (told.Site, told.Track, told.Entered)).Select(stay => stay.Last()).ToList();
            Assert.NotEmpty(stays);
            Assert.All(
                stays, stay => Assert.True(stay.Exited >= stay.Entered, $"Seed {seed}: {heard.Names[stay.Track]} at {stay.Entered}"));
        }
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    [Trait("Speed", "slow")]
    public void A_judge_restored_elsewhere_at_every_step_concludes_the_same(string layout)
    {
        var railroad = Scenes.Railroad(layout);

        TimelineTests.AssertRelayAgrees(
            railroad.Territories[0], Heard.Read(Log(railroad.Territories[0], seed: 1, changes: 600), railroad), freshJudges: false);
    }

    [Fact]
    public void What_is_remembered_does_not_grow_with_the_log()
    {
        int SnapshotAfter(int changes)
        {
            var railroad = Scenes.Railroad("dalwhinnie");
            var territory = railroad.Territories[0];

            // Findings linger for a time, and would hide what else grows.
            territory.Disabled.UnionWith(Rule.All.Select(rule => rule.Name));
            var heard = Heard.Read(Log(territory, seed: 2, changes), railroad);
            var judge = new Judge(territory, heard.Names, heard);
            judge.Accept([.. heard.Events]);
            return judge.Save().Length;
        }

        Assert.InRange(SnapshotAfter(100_000), 0, SnapshotAfter(2000) * 3 / 2);
    }

    private static int Seeds => int.TryParse(Environment.GetEnvironmentVariable("SIGTEL_RANDOM_SEEDS"), out var seeds) ? seeds : 4;

    /// <summary>Tracks change most often, and some lines are lost. At the end every track clears.</summary>
    private static string Log(Territory territory, int seed, int changes)
    {
        var dice = new Random(seed);
        List<Point> tracks = [.. territory.Tracks.Select(track => track.Occupied.Tests.First().Point)];
        List<Point> points = [.. territory.Relays.OrderBy(point => (point.Unit, point.Name))];
        var (up, counters) = (points.ToDictionary(point => point, tracks.Contains), new Dictionary<string, int>());
        var (now, lines) = (Start, new List<string>());
        void Report(Point point, bool value, bool losesOne = false)
        {
            var seq = counters[point.Unit] = counters.GetValueOrDefault(point.Unit) + (losesOne ? 2 : 1);
            lines.Add($"{now},{point.Unit},{point.Name},{((up[point] = value) ? 1 : 0)},{seq}");
        }

        points.ForEach(point => Report(point, up[point]));
        int[] pauses = [0, 100, 300, 1000, 3000, 6000, 20_000, 90_000];
        for (var change = 0; change < changes; change++)
        {
            now += dice.Next(pauses[dice.Next(pauses.Length)] + 1) + 1;
            var point = dice.Next(3) > 0 ? tracks[dice.Next(tracks.Count)] : points[dice.Next(points.Count)];
            Report(point, tracks.Contains(point) ? dice.Next(3 + (seed % 3)) > 1 : !up[point], losesOne: dice.Next(150) == 0);
        }

        now += Times.Minute;
        points.ForEach(point => Report(point, tracks.Contains(point)));
        now += Times.Hour;
        Report(tracks[0], true);
        return Simulated.File(lines);
    }
}
