using Telemetry.Simulation;
using Telemetry.Simulation.Options;

namespace Telemetry.Tests;

public sealed class SimulationTests
{
    private static readonly SimulationOptions Week = new() { Locomotives = true, Duration = TimeSpan.FromDays(7) };

    [Theory]
    [InlineData(1, 2, 3)]
    [InlineData(2, 4, 6)]
    [InlineData(3, 7, 10)]
    public async Task A_healthy_week_gives_no_finding(int seed, int sidings, int trains)
    {
        var week = Simulated.Run(Week with { Seed = seed, Territories = 2, Sidings = sidings, Trains = trains });

        var analyzed = await Analyzed.OfAsync(week.Railroad, [week.Csv]);

        Assert.True(analyzed.Events > 100_000);
        Assert.False(analyzed.Sorted);
        Assert.Empty(analyzed.Findings);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 4)]
    public async Task Each_injected_fault_is_found_and_nothing_is_found_far_from_one(int seed, int sidings)
    {
        var week = Simulated.Run(
            Week with { Seed = seed, Territories = 4, Sidings = sidings, Faults = 74, FaultKinds = Railway.AllFaultKinds });

        var findings = (await Analyzed.OfAsync(week.Railroad, [week.Csv])).Findings;

        Assert.Equal(4 * 74, week.Railway.Faults.Count);
        Assert.All(week.Railway.Faults, fault => Assert.Contains(findings, finding =>
            (finding.Territory, finding.Rule.Name, finding.Site, finding.Subject) == (fault.Territory, fault.Rule, fault.Site,
                fault.Subject)
            && finding.Start >= fault.From.ToUnixTimeMilliseconds() && finding.Start <= fault.To.ToUnixTimeMilliseconds()));
        Assert.All(findings, finding => Assert.Contains(week.Railway.Faults, fault =>
            fault.Territory == finding.Territory && Math.Abs(finding.Start - fault.From.ToUnixTimeMilliseconds()) < 10 * Times.Minute));
        Assert.Equal(Railway.AllFaultKinds.Order(), week.Railway.Faults.Select(fault => fault.Kind).Distinct().Order());

        // Mixed operations have the faults that need other trains, or keys that through lines lack.
        Rule[] notOnThroughLines =
        [
            Rule.TrackUnreliable, Rule.TrackSkipped, Rule.OffRoute, Rule.RunThrough, Rule.NoStroke, Rule.MovedWhileBlocked, Rule.Overrun,
            Rule.PowerOff,
        ];
        Assert.Equal(
            [Rule.CutSection, Rule.FalseProceedCrossing, Rule.InLieuOfLock, Rule.DroppedEarly, Rule.CabLowerSpeed, Rule.RecorderUnreadable,
                Rule.RecorderClock],
            Rule.All.Except(notOnThroughLines).Except(findings.Select(finding => finding.Rule)));
    }

    [Fact]
    public async Task Lost_and_late_messages_raise_no_alarm_but_the_recorders_own()
    {
        var week = Simulated.Run(new SimulationOptions
        {
            Territories = 6,
            Sidings = 3,
            Duration = TimeSpan.FromDays(7),
            Faults = 100,
            FaultKinds = ["dead-radio", "dropped-messages"],
        });
        var dice = new Random(5);

        // A frame is lost whole, and the last ones are kept: only what follows a loss can reveal it.
        var frames = week.Lines.GroupBy(line => string.Join(',', line.Split(',')[..2])).ToList();
        var findings = (await Analyzed.OfAsync(week.Railroad, [
            Simulated.File(frames.Where((_, index) => index > frames.Count - 3000 || dice.Next(200) > 0).SelectMany(frame => frame)),
        ])).Findings;

        Assert.True(findings.Count > 1000);
        Assert.All(findings, finding => Assert.StartsWith("recorder.", finding.Rule.Name, StringComparison.Ordinal));
    }
}
