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

    [Fact]
    public void Telemetry_shows_beside_a_timer_or_lock_and_changes_no_status()
    {
        using var scratch = new Scratch();
        var steps = "10 W1/1LR=0; 12 W1/2EHR=1; 40 W1/2EHR=0; 100 W1/1LR=1; 110 W1/1LR=0; 112 W1/2EHR=1; 140 W1/2EHR=0; 323 W1/1LR=1; "
            + "10 MP12/HR=1 YECR=1; 20 MP12/HR=0 YECR=0; 325 MP12/WLR=1; 400 MP12/X=1";
        var log = scratch.Write("log.csv", Scenario.Csv(steps, Scenario.Territories()));
        Sigtel.Run("analyze", log, "--territory", Repo.Territories, "--store", scratch["store"]).Expect(0);
        var records = scratch.Write("records.csv", $"{Scheduled.Header}\nW1,2E,timer,2025-01-01,pass,=1+1\nW1,2E,timer,soon,pass,\n");

        var run = Sigtel.Run(
            "inspections", records, "--territory", Repo.Territories, "--store", scratch["store"],
            "--today", "2026-03-02", "--format", "csv");

        Assert.Contains("records.csv:3: rejected: 'soon' is not a date", run.Expect(3).Errors, StringComparison.Ordinal);
        Assert.StartsWith(
            "overdue,prairie,W1,signal 2E,timer,236.109,,12 months,2025-01-01,pass,'=1+1,2026-01-01,-60,"
            + "2026-03-02T12:05:23.000Z,183,180,2026-03-02T12:01:40.000Z,60,", run.Lines[1], StringComparison.Ordinal);
        Assert.Contains(",2026-03-02T12:05:25.000Z,305,300,,,",
            run.Lines.Single(line => line.Contains("switch SPUR,timer")), StringComparison.Ordinal);
    }
}
