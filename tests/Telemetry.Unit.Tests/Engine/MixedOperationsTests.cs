using Telemetry.Simulation;
using Telemetry.Simulation.Options;
using Telemetry.Streaming.Batch;

namespace Telemetry.Tests;

/// <summary>Five lines in a row have every sort of layout, coded track and a flashing aspect.</summary>
public sealed class MixedOperationsTests
{
    private static readonly SimulationOptions Lines = new() { Operations = OperationsKind.Mixed, Territories = 5, Trains = 5 };

    [Fact]
    [Trait("Speed", "slow")]
    public async Task A_healthy_month_gives_no_critical_and_under_one_warning_a_line_a_day_outside_work()
    {
        var month = Simulated.Run(Lines with { Duration = TimeSpan.FromDays(30) });

        var findings = await FindingsAsync(month);

        Assert.DoesNotContain(findings, finding => finding.Rule.Severity == Severity.Critical);
        var outsideWork = findings.Count(finding => !month.Railway.WorkWindows.Any(work =>
            work.Territory == finding.Territory && Within(finding, work.Start, work.End)));
        Assert.InRange(outsideWork, 1, (5 * 30) - 1);
    }

    [Fact]
    public async Task Each_kind_of_fault_is_found_among_other_trains_and_no_critical_is_far_from_one()
    {
        var week = Simulated.Run(Lines with { Duration = TimeSpan.FromDays(7), Faults = Railway.MixedFaultKinds.Count });

        var findings = await FindingsAsync(week);

        Assert.Equal(Railway.MixedFaultKinds.Order(), week.Railway.Faults.Select(fault => fault.Kind).Distinct().Order());
        Assert.All(week.Railway.Faults, fault => Assert.Contains(findings, finding => Within(finding, fault.From, fault.To)
            && (finding.Territory, finding.Rule.Name, finding.Site, finding.Subject)
                == (fault.Territory, fault.Rule, fault.Site, fault.Subject)));
        Assert.All(findings.Where(finding => finding.Rule.Severity == Severity.Critical), finding => Assert.Contains(
            week.Railway.Faults,
            fault => fault.Territory == finding.Territory && Within(finding, fault.From.AddMinutes(-10), fault.To.AddMinutes(10))));
    }

    private static bool Within(Finding finding, DateTimeOffset from, DateTimeOffset to) =>
        finding.Start >= from.ToUnixTimeMilliseconds() && finding.Start <= to.ToUnixTimeMilliseconds();

    private static async Task<List<Finding>> FindingsAsync(Simulated run)
    {
        List<PlannedWork> plan = [.. run.Railway.WorkWindows.Where(work => work.IsPlanned).Select(work => new PlannedWork(
            new(work.Territory, work.Site, work.Subject, work.Start.ToUnixTimeMilliseconds(), work.End.ToUnixTimeMilliseconds()),
            work.Reason))];
        return (await Analyzed.OfAsync(run.Railroad, [run.Csv], new AnalysisOptions { Maintenance = plan })).Findings;
    }
}
