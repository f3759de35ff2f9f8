using Telemetry.Formats.Territories;
using Telemetry.Reports.Diagrams;
using Telemetry.Reports.Replay;
using Telemetry.Simulation;
using Telemetry.Simulation.Options;

namespace Telemetry.Tests;

public sealed class DiagramTests
{
    [Theory]
    [InlineData("100 MP12/HR=0 YECR=0; 105 MP12/OHR=1", "100 105 190")]
    [InlineData("90 MP12/OHR=1; 100 MP12/HR=0 YECR=0", "90 100 92")]
    public void A_signal_in_lieu_of_a_lock_is_marked_over_the_time_that_ran_or_that_both_showed_proceed(string steps, string expected)
    {
        var finding = Assert.Single(
            Scenario.Run($"10 MP12/HR=1 YECR=1; {steps}", Scenario.SignalInLieu + ", time_locking: 100s}").Findings);

        var (from, through) = Replayer.Measured(finding);

        Assert.Equal(expected, string.Join(' ', new[] { from, through, Replayer.LimitAt(finding) }.Select(Scenario.Seconds)));
    }

    [Fact]
    public void A_siding_is_drawn_beside_the_main_line_with_mileposts_rising_to_the_right()
    {
        var diagram = TrackDiagram.Of(new Scene(TerritoryFiles.Load(Repo.Territories).OrThrow().Named("prairie"), "E1", []));
        var at = diagram.Placings.ToDictionary(placing => placing.Element);

        Assert.Equal(
            ["track:W1/1T", "track:W1/MT", "track:E1/1T", "track:E1/AT", "track:W2/AT"],
            diagram.Placings.Where(placing => placing.Y == 0 && placing.Element.StartsWith("track", StringComparison.Ordinal))
                .OrderBy(placing => placing.X).Select(placing => placing.Element));
        Assert.Equal((at["track:W1/MT"].X, 1), (at["track:W1/ST"].X, at["track:W1/ST"].Y));
        Assert.Equal((true, 1, false, 0),
            (at["signal:E1/2EB"].Rightward, at["signal:E1/2EB"].Y, at["signal:E1/2W"].Rightward, at["signal:E1/2W"].Y));
        Assert.Equal([0, 1, 1], diagram.Rails.Single(
            rail => rail is { Switch: "switch:E1/1", Position: Position.Reverse }).At.Where((_, index) => index % 2 == 1));
    }

    [Fact]
    public void At_every_site_each_element_is_placed_and_no_two_tracks_overlap()
    {
        const string Loop = """
            territory: loop
            sites:
              - id: L
                kind: interlocking
                tracks: [{id: A, clear: A, neighbors: [B, C]}, {id: B, clear: B, neighbors: [C]}, {id: C, clear: C}, {id: D, clear: D}]
                signals:
                  - {id: "1", aspects: {clear: H1}, approach: [A], routes: [{id: r, tracks: [B, C]}]}
                  - {id: "2", aspects: {clear: H2}, approach: [B], routes: [{id: r, tracks: [C, A]}]}
            """;
        var simulated = new Railway(new SimulationOptions { Sidings = 3 }).Territories.Single();
        IEnumerable<Territory> territories =
        [
            .. TerritoryFiles.Load(Repo.Territories).OrThrow().Territories,
            .. TerritoryFiles.Parse(("loop", Loop), (simulated.Name, simulated.Yaml)).OrThrow().Territories,
        ];

        foreach (var scene in territories.SelectMany(territory => territory.Sites, (territory, site) => new Scene(territory, site.Id, [])))
        {
            var diagram = TrackDiagram.Of(scene);
            var level = diagram.Rails.Where(rail => rail.At is [_, var y, _, var same] && y == same)
                .Select(rail =>
                    (rail.Track, Y: rail.At[1], Left: Math.Min(rail.At[0], rail.At[2]), Right: Math.Max(rail.At[0], rail.At[2]))).ToList();
            Assert.Equal(scene.Elements.Select(Scene.KeyOf).Order(), diagram.Placings.Select(placing => placing.Element).Order());
            Assert.DoesNotContain(level, one => level.Exists(other =>
                one.Track != other.Track && one.Y == other.Y && one.Left < other.Right && other.Left < one.Right));
        }
    }
}
