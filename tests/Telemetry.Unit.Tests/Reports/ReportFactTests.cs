using Telemetry.Reports;
using Telemetry.Reports.Incidents;

namespace Telemetry.Tests;

public sealed class ReportFactTests
{
    [Theory]
    [InlineData("train-lost", "CP", "1T", "Track circuit 1T", null)]
    [InlineData("track.unreliable", "CP", "1T", "Track circuit 1T", null)]
    [InlineData("track.skipped", "CP", "1T", "Track circuit 1T", null)]
    [InlineData("train.off-route", "CP", "2E", "The switch indications in the route of signal 2E", null)]
    [InlineData("switch.no-stroke", "CP", "1", "The indication circuit of power switch 1", null)]
    [InlineData("switch.moved-while-blocked", "CP", "1", "The blocking of switch 1", null)]
    [InlineData("route-release.occupied", "CP", "1", "The locking of power switch 1", null)]
    [InlineData("route-release.under-signal", "MP4", "SPUR", "The electric lock of switch SPUR", null)]
    [InlineData("route-release.early", "CP", "9", "Switch 9", null)]
    [InlineData("route-release.time-locking", "CP", "2E", "The time locking of signal 2E", null)]
    [InlineData("route-release.in-lieu", "CP", "2E", "Signal 2E", "stop")]
    [InlineData("false-proceed.occupied", "CP", "2E", "Signal 2E", "stop, or restricting at best")]
    [InlineData("false-proceed.occupied", "MP4", "41", "Signal 41", "stop")]
    [InlineData("false-proceed.sequence", "CP", "2E", "Signal 2E", "approach, at best")]
    [InlineData("false-proceed.display", "MP4", "41", "Signal 41", "approach")]
    [InlineData("cab.overspeed", "CAB1", "CAB1", "The onboard apparatus of locomotive CAB1", null)]
    public void A_rule_says_what_failed_and_what_was_intended(string rule, string site, string subject, string device, string? intended)
    {
        var finding = At(Rule.Named(rule)!, site, subject);

        var fields = new FormFields(Played.At(site, "5 CP/GECR=1; 5 MP4/HR=1 GECR=1", finding), [finding]);

        Assert.Equal((device, intended), (fields.Device, fields.Aspects().Intended));
    }

    [Fact]
    public void Only_what_a_crew_or_a_train_does_is_critical_and_not_reportable() => Assert.Equal(
        [Rule.RunThrough, Rule.Overrun, Rule.CabCutOutSpeed],
        Rule.All.Where(rule => rule is { Severity: Severity.Critical, Reportable: false }));

    [Theory]
    [InlineData("CP", "1T", 1)]
    [InlineData("MP4", "CT", 2)]
    public void A_loss_of_power_shares_a_cause_with_what_happens_on_its_own_tracks(string site, string track, int families) => Assert.Equal(
        families,
        FindingCorrelation.Group(
            [At(Rule.PowerOff, "CP", "CP"), At(Rule.TrainLost, site, track)], finding => finding, Mill.Railroad.Territories[0],
            Times.Minute, repeats: false).Count);

    private static Finding At(Rule rule, string site, string subject) => new()
    {
        Rule = rule,
        Territory = "mill",
        Site = site,
        Subject = subject,
        Start = Played.Zero + 5000,
        Citation = new Citation(null),
        Summary = "",
    };
}
