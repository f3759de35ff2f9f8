using Telemetry.Inspections;
using Telemetry.Model.Regulation;

namespace Telemetry.Tests;

public sealed class CalendarCoverageTests
{
    /// <summary>For a test passed on 2026-01-31, the last day on which the next is in time.</summary>
    public static TheoryData<string, string, string> Intervals { get; } = new()
    {
        { "236.109", "timer", "2027-01-31" },
        { "0376-04", "mechanical-locking", "2028-01-31" },
        { "0377-02", "approach-locking", "2028-01-31" },
        { "0378-02", "time-locking", "2028-01-31" },
        { "0379-02", "route-locking", "2028-01-31" },
        { "0380-02", "indication-locking", "2028-01-31" },
        { "0381-02", "traffic-locking", "2028-01-31" },
        { "0382-02", "switch-obstruction", "2026-02-28" },
        { "0383-01", "valve-lock", "2026-04-30" },
        { "0383-02", "valve", "2027-01-31" },
        { "0383-03", "valve-magnet", "2027-01-31" },
        { "0384-01", "cross-protection", "2026-07-31" },
        { "0386-01", "restoring-feature", "2026-04-30" },
        { "0387-01", "bridge-locking", "2027-01-31" },
        { "0576-01", "roadway-element-gaging", "2026-02-28" },
        { "0576-02", "roadway-element", "2026-07-31" },
        { "0577-01", "test-circuit", "2027-01-31" },
        { "0577-02", "acknowledgment-circuit", "2027-01-31" },
        { "0577-03", "cut-in-circuit", "2027-01-31" },
        { "0577-04", "onboard-test-equipment", "2027-01-31" },
        { "0586-01", "daily", "2026-02-01" },
        { "0587-03", "departure", "2026-02-01" },
        { "0588-01", "periodic", "2026-05-03" },
        { "0588-02", "periodic-in-lieu-of-daily", "2026-03-31" },
        { "0589-01", "relay", "2032-01-31" },
        { "0589-02", "torque-relay", "2028-01-31" },
        { "0590-01", "pneumatic-apparatus", "2028-02-06" },
    };

    public static TheoryData<string, string, string> Work { get; } = new()
    {
        { "0376-01", "mechanical-locking", "installed" },
        { "0376-02", "mechanical-locking", "modified" },
        { "0376-03", "mechanical-locking", "disarranged" },
        { "0377-01", "approach-locking", "installed" },
        { "0378-01", "time-locking", "modified" },
        { "0379-01", "route-locking", "disarranged" },
        { "0380-01", "indication-locking", "installed" },
        { "0381-01", "traffic-locking", "modified" },
        { "0382-01", "switch-obstruction", "installed" },
    };

    [Theory]
    [MemberData(nameof(Intervals))]
    public async Task A_test_is_overdue_the_day_after_its_interval_and_not_before(string code, string test, string due)
    {
        var (record, last) = ($"here,it,{test},2026-01-31,pass,", Scheduled.Day(due));

        var (inTime, late) = (await Scheduled.OfAsync(last, record), await Scheduled.OfAsync(last.AddDays(1), record));

        Assert.Equal((InspectionStatus.Due, last), (inTime.Only.Status, inTime.Only.Due));
        Assert.Equal((InspectionStatus.Overdue, Rule.ParseBasis(code)), (late.Only.Status, late.Only.Citation));
    }

    [Theory]
    [MemberData(nameof(Work))]
    public async Task Work_calls_for_a_test_whatever_the_calendar_says(string code, string test, string work)
    {
        string[] records = [$"here,it,{test},2026-01-30,pass,", $"here,it,{test},2026-01-31,{work},"];

        var untested = await Scheduled.OfAsync(Scheduled.Day("2026-02-01"), records);
        var tested = await Scheduled.OfAsync(Scheduled.Day("2026-02-01"), [$"here,it,{test},2026-01-31,pass,", .. records]);

        Assert.Equal((InspectionStatus.Overdue, Rule.ParseBasis(code)), (untested.Only.Status, untested.Only.Citation));
        Assert.Equal(InspectionStatus.Current, tested.Only.Status);
    }

    [Fact]
    public void Everything_that_a_test_may_cite_has_a_record() => Assert.Equal(
        RequiredTest.All.SelectMany(test => test.Basis).ToHashSet(),
        [.. Intervals.Concat(Work).Select(row => Rule.ParseBasis((string)row[0]))]);
}
