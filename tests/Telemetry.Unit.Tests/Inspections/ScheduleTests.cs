using Telemetry.Inspections;

namespace Telemetry.Tests;

public sealed class ScheduleTests
{
    private static readonly DateOnly Today = Scheduled.Day("2026-03-02");

    [Theory]
    [InlineData("2025-04-02 pass", "current 2026-04-02")]
    [InlineData("2025-04-01 pass", "due 2026-04-01")]
    [InlineData("2025-12-01 pass; 2024-01-01 pass", "current 2026-12-01")]
    [InlineData("2025-12-01 pass; 2026-01-05 fail", "failed 2026-01-05")]
    [InlineData("2026-01-05 adjusted; 2026-01-05 fail", "current 2027-01-05")]
    [InlineData("2024-01-01 pass; 2026-06-01 pass", "overdue 2025-01-01")]
    [InlineData("2024-01-01 pass; 2025-06-01 installed", "current 2026-06-01")]
    [InlineData("2024-01-01 pass; 2025-06-01 modified", "overdue 2025-01-01")]
    [InlineData("2024-01-01 pass; 2024-06-01 retired", "")]
    public async Task The_latest_record_decides(string history, string expected)
    {
        var schedule = await Scheduled.OfAsync(Today, [.. history.Split("; ").Select(record => $"A,1,timer,{record.Replace(' ', ',')},")]);

        Assert.Equal(expected, string.Concat(schedule.Rows.Select(row => $"{row.Status.Word()} {Standing.Iso(row.Due!.Value)}")));
    }

    [Theory]
    [InlineData("2026-01-02", "periodic-in-lieu-of-daily")]
    [InlineData("2026-01-01", "daily periodic-in-lieu-of-daily")]
    public async Task A_periodic_test_every_two_months_excuses_the_daily_one(string date, string expected)
    {
        var schedule = await Scheduled.OfAsync(Today, "yard,ATC7,daily,2025-12-01,pass,", $"shop,ATC7,0588-02,{date},pass,");

        Assert.Equal(expected, string.Join(' ', schedule.Rows.Select(row => row.Test.Name)));
    }

    [Fact]
    public async Task A_locomotive_is_the_same_wherever_it_is_tested()
    {
        var schedule =
            await Scheduled.OfAsync(Today, "east shop,ATC7,periodic,2025-01-01,pass,", "west shop,atc7,periodic,2026-02-01,pass,");

        Assert.Equal((InspectionStatus.Current, "west shop"), (schedule.Only.Status, schedule.Only.Place));
    }

    [Fact]
    public async Task A_territory_adds_what_has_no_record_and_knows_its_equipment_by_any_name()
    {
        var schedule = await Scheduled.OfFileAsync(Today, $"""
            {Scheduled.Header}
            Harbor Draw,4e,timer,2024-01-01,pass,
            harbor/DRAW,Signal 4E,236.109,2026-01-01,pass,
            DRAW,4W,timer,2026-01-01,pass,
            """, Scenario.Territories());

        Assert.Equal(
            [
                "4W timer current", "bridge SPAN bridge-locking no-record", "signal 4E time-locking no-record", "signal 4E timer current",
                "switch 1 indication-locking no-record", "switch 1 route-locking no-record", "switch 1 switch-obstruction no-record",
            ],
            schedule.Rows.Where(row => row is { Place: "DRAW", Equipment: not "switch 3" })
                .Select(row => $"{row.Equipment} {row.Test.Name} {row.Status.Word()}").Order(StringComparer.Ordinal));
        Assert.Contains(":4: '4W' at 'DRAW' is not in the territory", Assert.Single(schedule.Log.Warnings), StringComparison.Ordinal);
    }
}
