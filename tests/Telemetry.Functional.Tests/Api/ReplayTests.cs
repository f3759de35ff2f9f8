using System.Text.Json;
using Telemetry.Formats.Territories;
using Telemetry.Reports.Diagrams;
using Telemetry.Reports.Replay;
using Telemetry.Simulation;
using Telemetry.Simulation.Options;

namespace Telemetry.Tests;

public sealed class ReplayTests : LiveTest
{
    [Fact]
    public void A_replay_starts_from_the_last_reports_and_is_unknown_across_a_gap_until_each_point_is_reported_again()
    {
        var service = Serve();
        service.Accept(Lines("lost-event-is-no-false-proceed"));
        Eventually(() => Assert.NotEmpty(service.Findings("rule=recorder.gap")));
        JsonElement Replay(string from) =>
            service.Json($"/api/v1/replay?territory=prairie&site=W1&from=2026-03-02T{from}Z&to=2026-03-02T12:04:00Z");
        string History(JsonElement replay, string key) =>
            string.Join(", ", replay.Items("elements").Single(element => element.Say("key") == key)
            .Items("changes").Select(change => $"{change.Say("time")[14..19]} {change.Say("value")}"));

        var (early, late) = (Replay("12:00:15"), Replay("12:02:00"));

        Assert.Equal("00:15 approach, 01:00 -", History(early, "signal:W1/2E"));
        Assert.Equal("00:15 clear, 01:00 -, 01:10 occupied", History(early, "track:W1/MT"));
        Assert.Equal(("02:00 -", "02:00 occupied", "02:00 stop"),
            (History(late, "signal:W1/2E"), History(late, "track:W1/MT"), History(late, "signal:E1/2EA")));
        Assert.Equal("America/Chicago Track AT occupied", early.Say("zone", "steps.0.effect"));
        Assert.Contains(early.Items("timing.shapes"), shape => shape.Say("ink") == "unknown");
        Assert.Contains(early.Items("timing.shapes"), shape => shape.Say("text") == "2026-03-02 CST");
    }

    [Fact]
    public void A_release_is_marked_from_the_drop_of_its_signal_against_the_time_required()
    {
        var service = Serve();
        service.Accept(Lines("time-locking-short"));
        Eventually(() => Assert.NotEmpty(service.Findings("rule=route-release.time-locking")));

        var shapes = service.Json($"/api/v1/replay?finding={service.Findings("rule=route-release.time-locking")[0].Say("id")}")
            .Items("timing.shapes");

        double Length(string ink) =>
            shapes.First(shape => shape.Say("ink") == ink).Items("at") is var at ? at[^2].GetDouble() - at[0].GetDouble() : 0;
        Assert.Contains(shapes, shape => shape.Say("text") == "measured 100 s, limit 162 s");
        Assert.Equal(1.62, Length("limit") / Length("measure"), 0.01);
    }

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
