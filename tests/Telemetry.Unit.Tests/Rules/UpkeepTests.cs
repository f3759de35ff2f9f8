using static Telemetry.Tests.Scenario;

namespace Telemetry.Tests;

public sealed class UpkeepTests
{
    public const string CutSection = "{id: MT, clear: MTR} => {id: MT, clear: MTR, feeds: ST}";

    private const string Left = TrainAtW1 + "100 W1/ATR=1; 110 W1/1TR=1; ";
    private const string Cancelled = "10 W1/1LR=0; 12 W1/2EHR=1; 40 W1/2EHR=0; ";
    private const string Proved = "approach: [AT]\n        routes: [{id: block => approach: [AT]\n        lit: GECR or YECR or RECR\n";
    private const string TrackOnAnotherRecorder = "{id: BT, clear: BTR, entry: true} => {id: BT, clear: FAR/BTR, entry: true}";

    [Theory]
    [InlineData(Left + "230 W1/1LR=1", "")]
    [InlineData(Left + "230.001 W1/1LR=1", "route-release.slow W1 1 110..230.001")]
    [InlineData(Left + "900 end", "route-release.slow W1 1 110..")]
    [InlineData(Left + "200 W1/2EBR=1; 900 end", "")]
    [InlineData(Cancelled + "340 W1/1LR=1", "")]
    [InlineData(Cancelled + "340.001 W1/1LR=1", "route-release.slow W1 1 220..340.001")]
    // Locked with no route, as a dispatcher's blocking device would leave it.
    [InlineData("10 W1/1LR=0; 900 end", "")]
    // This lock relay picks up only for a throw.
    [InlineData("0 W1/1NWPR=0; 3 W1/1RWPR=1; 4 W1/1LR=0; 12 W1/2EBR=1; 40 W1/2EBR=0; 900 end", "")]
    public void Slow_release(string steps, string expected) => Expect(steps, expected);

    [Theory]
    [InlineData("10 W1/1NWPR=0; 25 W1/1RWPR=1", "", null)]
    [InlineData("10 W1/1NWPR=0; 25.001 W1/1RWPR=1", "switch.slow W1 1 10..25.001", null)]
    [InlineData("10 W1/1NWPR=0", "switch.slow W1 1 10..", null)]
    [InlineData("10 W1/1NWPR=0; 17 W1/1RWPR=1", "switch.slow W1 1 10..17", "milepost: 10 => milepost: 10\n  timing: {throw: 6s}")]
    [InlineData("10 W1/1NWPR=0; 12 W1/1NWPR=1", "", null)]
    [InlineData("10 W1/1NWPR=0; 12.001 W1/1NWPR=1", "switch.indication-lost W1 1 10..12.001", null)]
    [InlineData("5 W1/1LR=0; 10 W1/1NWPR=0; 10.1 W1/1NWPR=1", "switch.indication-lost W1 1 10..10.1", null)]
    [InlineData("5 W1/1LR=0; 10 W1/1RWPR=1", "switch.indication-lost W1 1 10..", null)]
    [InlineData("10 W1/1NWPR=0; W1 loses; 40 W1/1RWPR=1 1NWPR=0", "recorder.gap W1 W1 10..40", null)]
    // A crew may take its time over an unlocked hand switch, or change its mind.
    [InlineData("5 MP12/WLR=1; 10 MP12/NWPR=0; 20 MP12/NWPR=1; 30 MP12/NWPR=0; 100 MP12/RWPR=1", "", null)]
    public void Out_of_position(string steps, string expected, string? edit) => Expect(steps, expected, edit);

    [Theory]
    [InlineData("10 MP12/HR=1; 12 MP12/YECR=1", "", null)]
    [InlineData("10 MP12/HR=1; 12.001 MP12/YECR=1", "signal.dark MP12 121 10..12.001", null)]
    [InlineData("1 MP12/RECR=1; 10 MP12/RECR=0", "signal.dark MP12 121 10..", Proved + "        routes: [{id: block")]
    [InlineData("10 MP12/ATR=0; 20 MP12/RECR=1", "signal.dark MP12 121 10..20",
        Proved + "        approach_lit: true\n        routes: [{id: block")]
    [InlineData("5 M1/EHR=1; 10 M1/EHR=0; 11 M1/EHR=1; 20 M1/EHR=0; 21 M1/EHR=1", "", null)]
    [InlineData("5 M1/EHR=1; 10 M1/EHR=0; 11 M1/EHR=1; 20 M1/EHR=0; 21 M1/EHR=1; 30 M1/EHR=0; 40 M1/EHR=1",
        "signal.bobbing M1 E 10..40", null)]
    [InlineData("5 M1/EHR=1; 10 M1/EHR=0; 11 M1/EHR=1; 20 M1/EHR=0; 21 M1/EHR=1; 30 M1/EHR=0; 40.001 M1/EHR=1", "", null)]
    [InlineData("5 M1/EHR=1; 10 M1/EHR=0; 11 M1/EHR=1; 20 M1/EHR=0; 21 M1/EHR=1; 81 M1/EHR=0; 82 M1/EHR=1", "", null)]
    public void Dark_and_bobbing_signals(string steps, string expected, string? edit) => Expect(steps, expected, edit);

    [Theory]
    [InlineData("100 MP12/HR=0 YECR=0; 105 MP12/OHR=1", "route-release.in-lieu MP12 OUT 105", "time")]
    [InlineData("99 MP12/OHR=1; 100 MP12/HR=0 YECR=0", "route-release.in-lieu MP12 OUT 99", "time")]
    [InlineData("100 MP12/HR=0 YECR=0; 106 MP12/OHR=1", "", "approach")]
    [InlineData("90 MP12/ATR=0; 100 MP12/HR=0 YECR=0; 101 MP12/BTR=0; 150 MP12/OHR=1", "", "time")]
    public void A_signal_in_lieu_of_a_lock(string steps, string expected, string locking) =>
        Expect("10 MP12/HR=1 YECR=1; " + steps, expected, SignalInLieu + $", {locking}_locking: 100s}}");

    [Theory]
    [InlineData(TrainAtW1 + "72 W1/STR=0", "")]
    [InlineData(TrainAtW1 + "72.001 W1/STR=0", "cut-section W1 ST 70..72.001")]
    public void Cut_section(string steps, string expected) => Expect(steps, expected, CutSection);

    [Theory]
    [InlineData(-2.0, 3, "")]
    [InlineData(-2.5, 2, "")]
    [InlineData(-2.5, 3, "recorder.clock MP12 MP12 97.5..1000")]
    public void Clocks_that_have_drifted_apart(double offset, int trains, string expected)
    {
        static string Train(double at, double late) => FormattableString.Invariant(
            $"{at - 40} MP12/HR=1 YECR=1; {at} FAR/BTR=0; {at + late} MP12/HR=0 YECR=0; {at + 20} FAR/BTR=1; ");

        Expect(string.Concat(Enumerable.Range(1, trains).Select(n => Train(n * 100, offset))) + Train(1000, 0.3),
            expected, TrackOnAnotherRecorder);
    }

    [Fact]
    public void A_drop_is_not_paired_with_an_entry_after_the_signal_has_cleared_again() => Expect(
        "5 MP12/HR=1 YECR=1; 10 MP12/HR=0 YECR=0; " + string.Concat(Enumerable.Range(1, 4).Select(
            n => $"{n * 25} MP12/HR=1 YECR=1; {(n * 25) + 5} FAR/BTR=0; {(n * 25) + 6} MP12/HR=0 YECR=0; {(n * 25) + 15} FAR/BTR=1; ")),
        "",
        TrackOnAnotherRecorder);

    [Theory]
    [InlineData("1@0 2@100 3@200 4@150 5@250", null, 50.0)]
    [InlineData("1@0 2@5000 3@5100 4@1600 5@1700", null, 3500.0)]
    [InlineData("1@0 2@100 3@200 4@150 5@250", 128, null)]
    [InlineData("1@0 2@100 3@200 4@199 5@250", null, null)]
    // Events were lost, and later the recorder restarted its count.
    [InlineData("1@0 2@10 5@100 6@110 1@200 2@210 3@220 4@230", null, null)]
    public async Task A_clock_that_steps_back(string counts, int? wraps, double? step)
    {
        var railroad = Territories(wraps is null ? null : $"milepost: 10 => milepost: 10\n  seq_wraps: {wraps}");
        var lines = counts.Split(' ').Select(count => count.Split('@')).Select(at => $"17000{at[1].PadLeft(5, '0')}000,W1,X,1,{at[0]}");

        var findings = (await Analyzed.OfAsync(railroad, [Simulated.File(lines)])).Findings;

        Assert.Equal(step, findings.SingleOrDefault(finding => finding.Rule == Rule.RecorderClock)?.Measured);
    }
}
