using Telemetry.Simulation.Options;
using Telemetry.Simulation.Recording;
using Telemetry.Simulation.Trains;

namespace Telemetry.Simulation.Tests;

public sealed class HealthyRailwayTests
{
    private static readonly SimulationOptions AWeek = new() { Duration = TimeSpan.FromDays(7) };
    private static readonly Run Week = new(AWeek);

    // A collision, or a switch thrown under a train, throws; so finishing the week is part of what this asserts.
    [Theory]
    [InlineData(1, 2, 1, 0)]
    [InlineData(2, 2, 30, 0)]
    [InlineData(3, 3, 3, 100)]
    [InlineData(4, 6, 30, 100)]
    public void Trains_still_pass_every_switch_both_ways_at_the_end_of_a_week(int seed, int sidings, int trains, int faults)
    {
        var run = new Run(AWeek with { Seed = seed, Sidings = sidings, Trains = trains, Faults = faults });
        var lastDay = run.Rows.FindAll(row => row.Time > AWeek.Start.AddDays(6));

        foreach (var end in Enumerable.Range(1, sidings).SelectMany(siding => new[] { $"L1-W{siding}", $"L1-E{siding}" }))
        {
            Assert.Contains(lastDay, row => row.Unit == end && row.Point is "2EHR" or "2EAHR" && row.IsUp);
            Assert.Contains(lastDay, row => row.Unit == end && row.Point is "2WHR" or "2WAHR" && row.IsUp);
            Assert.InRange(lastDay.Count(row => row.Unit == end && row.Point == "1TR" && !row.IsUp), 10, 1_000);
        }
    }

    [Fact]
    public void A_collision_stops_the_simulation()
    {
        var entrance = new ThroughTerritory(1, new(), new EventLog()).Line.WestEntrance;
        new Train(entrance).Start();

        Assert.Throws<InvalidOperationException>(new Train(entrance).Start);
    }

    [Fact]
    public void Trains_meet_at_sidings() =>
        Assert.Contains(Week.Replay().Skip(1_000), step => !step.Up.Contains("L1-W1/MTR") && !step.Up.Contains("L1-W1/STR"));

    [Theory]
    [InlineData("L1-DRAW", "BLR")]
    [InlineData("L1-DRAW", "3RWPR")]
    [InlineData("L1-M1", "RWPR")]
    [InlineData("L1-M1", "SFR")]
    [InlineData("L1-XING", "2NHR")]
    [InlineData("L1-XING", "2SHR")]
    public void The_special_work_is_used(string unit, string point) => Assert.True(Week.Of(unit, point).Count > 4);

    [Theory]
    [InlineData("L1-XING/1EHR", "L1-XING/2NHR")]
    [InlineData("L1-E1/2EAHR", "L1-M1/WHR")]
    [InlineData("L1-E1/2EAHR", "L1-W2/2WAHR")]
    [InlineData("L1-W1/2EHR", "L1-E1/2WHR")]
    [InlineData("L1-W1/2EHR", "L1-W1/1LR")]
    [InlineData("L1-M1/EHR", "L1-M1/WLR")]
    public void Conflicting_relays_are_never_up_together(string one, string other)
    {
        Assert.Contains(Week.Replay(), step => step.Up.Contains(one));
        Assert.Contains(Week.Replay(), step => step.Up.Contains(other));
        Assert.DoesNotContain(Week.Replay(), step => step.Up.Contains(one) && step.Up.Contains(other));
    }

    [Fact]
    public void A_switch_unlocks_more_than_five_seconds_after_its_track_clears()
    {
        var track = Week.Of("L1-W1", "1TR");
        var releases = Week.Of("L1-W1", "1LR").Skip(1).Where(row => row.IsUp).ToList();

        Assert.NotEmpty(releases);
        foreach (var release in releases)
        {
            var last = track.FindLast(row => row.Time <= release.Time)!;
            Assert.True(last.IsUp && (last == track[0] || release.Time - last.Time > TimeSpan.FromSeconds(5)), release.ToString());
        }
    }

    [Fact]
    public void A_derail_is_released_behind_a_train_that_is_still_on_the_bridge() =>
        Assert.Contains(
            Week.Replay().Skip(1_000),
            step => step.Row is { Unit: "L1-DRAW", Point: "1LR", IsUp: true } && !step.Up.Contains("L1-DRAW/3TR"));

    [Fact]
    public void A_signal_that_is_taken_away_holds_its_switch_for_the_whole_time()
    {
        var locks = Week.Of("L1-W1", "1LR");
        var held = Week.Replay().Skip(1_000)
            .Where(step => step.Row is { Unit: "L1-W1", Point: "2EHR" or "2EBR", IsUp: false } && step.Up.Contains("L1-W1/1TR"))
            .Select(step => locks.Find(row => row.Time > step.Row.Time)?.Time - step.Row.Time)
            .OfType<TimeSpan>().ToList();

        Assert.NotEmpty(held);
        Assert.All(held, time => Assert.InRange(time.TotalSeconds, 180, 190));
    }
}
