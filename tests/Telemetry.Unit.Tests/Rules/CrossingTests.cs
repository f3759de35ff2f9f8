using Telemetry.Simulation.Options;
using static Telemetry.Tests.OnboardTests;
using static Telemetry.Tests.Scenario;

namespace Telemetry.Tests;

public sealed class CrossingTests
{
    private const string DarkPrairie = "territory: prairie => territory: prairie\nsignaled: false";

    [Theory]
    [InlineData(Downgrade + "12 ATC enters prairie; 13 ATC/ACK=1; 100 MP12/X=1", "", "")]
    [InlineData(Downgrade + "12 ATC enters prairie; 25 ATC/PCS=1", "cab.delay-time ATC ATC 10..25", "harbor")]
    [InlineData("10 ATC/CUTOUT=1; 30 ATC enters prairie; 500 ATC/SPEED=30", "cab.cut-out-speed ATC ATC 10..500", "harbor")]
    [InlineData("10 ATC/VOLTS=20; 30 ATC enters prairie; 40 ATC enters harbor; 50 ATC/VOLTS=32",
        "cab.supply-voltage ATC ATC 10..50", "harbor")]
    [InlineData(Penalty + "20 ATC enters prairie; 200 ATC/X=1; 300 ATC/PCS=0 SUP=1", "cab.brake-release ATC ATC 300", "harbor")]
    [InlineData(AtApproach + "62 ATC enters prairie; 65 ATC/CAB=approach ACK=1", "", "")]
    [InlineData("10 ATC enters prairie; 500 ATC/X=1; 900 ATC enters harbor", "", "")]
    [InlineData("10 ATC enters nowhere; 500 ATC/X=1; 900 ATC enters harbor", "", "")]
    // The prairie lists no fleet, and hears nothing but the speed.
    [InlineData("10 ATC enters prairie; 20 ATC/SPEED=90; 40 ATC/SPEED=70", "cab.overspeed ATC ATC 20..40", "prairie")]
    [InlineData("5 W1/X=1; 10 ATC enters prairie; 20 ATC/SPEED=20 SIGNAL=W1/2E", "false-proceed.cab ATC ATC 20", "prairie")]
    // A real gap is raised once, and what was read before it is not carried.
    [InlineData("10 ATC/X=1; ATC loses; 20 ATC enters prairie; 30 ATC/SPEED=90", "recorder.gap ATC ATC 10..20", "harbor")]
    [InlineData("10 ATC/X=1; ATC loses; 15 ATC/X=0; 20 ATC enters prairie; 30 ATC/SPEED=90", "recorder.gap ATC ATC 10..15", "harbor")]
    public void A_finding_is_raised_once_where_it_began(string steps, string expected, string territory) =>
        Assert.Equal(territory, string.Concat(Expect(steps, expected).Findings.Select(finding => finding.Territory)));

    [Theory]
    [InlineData("10 ATC/CUTOUT=1 SPEED=35; 100 ATC enters prairie; 300 ATC enters harbor", "cab.cut-out-speed ATC ATC 100..300")]
    [InlineData("10 ATC/CUTOUT=1 SPEED=35; 100 ATC enters prairie; 160 ATC enters harbor", "")]
    public void The_speed_for_a_cut_out_is_that_of_where_it_is_running(string steps, string expected) =>
        Expect(steps, expected, DarkPrairie);

    [Fact]
    public void Evidence_that_was_carried_over_keeps_its_own_time_and_seq()
    {
        var finding = Assert.Single(Run("7 ATC/CAB=approach ACK=1 SPEED=30; 10 ATC enters prairie; 20 ATC/SPEED=50").Findings);

        Assert.Contains(finding.Evidence, item => (Seconds(item.Time), item.Point, item.Value, item.Seq) == ("7", "CAB", "approach", 2));
    }

    [Fact]
    public void A_territory_lets_go_of_a_locomotive_a_day_after_it_left() => Expect(
        "10 ATC/VOLTS=20; 20 ATC enters prairie; 86000 ATC/X=1; 90000 MP12/X=1; 90001 ATC/VOLTS=32",
        "cab.supply-voltage ATC ATC 10..86410.001");

    [Theory]
    [InlineData(1, 4, false)]
    [InlineData(2, 60, false)]
    [InlineData(3, 500, true)]
    public async Task Where_the_borders_lie_changes_no_finding(int seed, int oneIn, bool shuffled)
    {
        var days = Simulated.Run(
            new SimulationOptions { Seed = seed, Territories = 3, Locomotives = true, Faults = 32, Duration = TimeSpan.FromHours(23) });
        var lines = days.Roaming(seed, oneIn, "line-1", "line-2", "line-3");
        if (shuffled) new Random(seed).Shuffle(lines);
        static IEnumerable<string> Told(Analyzed analyzed) =>
            analyzed.Findings.Select(f => $"{f.Rule.Name} {f.Subject} {f.Start} {f.End} {f.Citation} {f.Measured} {f.Summary}").Order();

        var atHome = await Analyzed.OfAsync(days.Railroad, [days.Csv]);
        var roaming = await Analyzed.OfAsync(days.Railroad, [Simulated.File(lines)]);

        Assert.True(atHome.Findings.Count(finding => finding.Rule.Subject == "locomotive") > 20);
        Assert.Equal(Told(atHome), Told(roaming));
        Assert.NotEqual(atHome.Json, roaming.Json);
        Assert.Equal((shuffled, 0), (roaming.Sorted, roaming.Repeats));
    }
}
