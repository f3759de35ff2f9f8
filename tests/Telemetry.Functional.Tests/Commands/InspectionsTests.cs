namespace Telemetry.Tests;

public sealed class InspectionsTests
{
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
