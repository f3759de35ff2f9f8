using static Telemetry.Tests.Scenario;

namespace Telemetry.Tests;

public sealed class MovementAndRecorderTests
{
    private const string Waiting = "10 W1/1LR=0; 20 W1/ATR=0; ";
    private const string Cleared = Waiting + "22 W1/2EHR=1; ";

    [Theory]
    [InlineData(Waiting + "60 W1/1TR=0", "signal.passed-at-stop W1 2E 60..60")]
    [InlineData(Cleared + "58 W1/2EHR=0; 60 W1/1TR=0", "")]
    [InlineData(Cleared + "57.999 W1/2EHR=0; 60 W1/1TR=0", "signal.passed-at-stop W1 2E 60")]
    [InlineData(Waiting + "22 W1/2EBR=1; 60 W1/1TR=0", "")]
    [InlineData(Waiting + "30 W1/2WABR=1; 60 W1/1TR=0; 60.3 W1/2WABR=0", "")]
    [InlineData(TrainOnMain + "120 W1/1LR=0; 130 W1/ATR=0; 160 W1/1TR=0", "")]
    [InlineData(Cleared + "60 W1/1TR=0; 60.3 W1/2EHR=0; 65 W1/1TR=1; 70 W1/1TR=0", "loss-of-shunt W1 1T 65")]
    [InlineData("20 MP12/ATR=0; 60 MP12/BTR=0", "")]
    public void Passed_at_stop(string steps, string expected) => Expect(steps, expected);

    [Theory]
    [InlineData(Cleared + "60 W1/1TR=0; W1 loses; 70 W1/X=1", "recorder.gap W1 W1 60..70")]
    // What was proved before the gap stands, and lasts as long as it is known to.
    [InlineData(Cleared + "60 W1/1TR=0; 65 W1/X=1; W1 loses; 70 W1/X=0", "false-proceed.occupied W1 2E 60..65; recorder.gap W1 W1 65..70")]
    [InlineData(TrainOnMain + "150 W1/MTR=1; 152 W1/MTR=0; W1 loses; 160 W1/X=1", "loss-of-shunt W1 MT 150..152; recorder.gap W1 W1 152")]
    [InlineData(TrainOnMain + "150 W1/MTR=1; W1 loses; 152 W1/MTR=0", "recorder.gap W1 W1 150..152")]
    [InlineData(Cleared + "60 W1/1TR=0; E2 loses; 70 E2/X=1", "recorder.gap E2 E2 0..70; false-proceed.occupied W1 2E 60..")]
    [InlineData(
        "50 W1/MTR=0; 55 W1/X=1; E1 loses; 70 E1/X=1; 80 W1/MTR=1; 81 W1/MTR=0", "recorder.gap E1 E1 0..70; loss-of-shunt W1 MT 80")]
    [InlineData(Waiting + "22 W1/2EHR=1; 40 W1/2EHR=0; W1 loses; 50 W1/1LR=0; 60 W1/1LR=1", "recorder.gap W1 W1 40..50")]
    // Each point is unknown until it is reported again, and unknown to true is no change.
    [InlineData(TrainAtW1 + "W1 loses; 80 W1/1TR=0; 90 W1/1LR=1; 91 W1/1LR=0", "recorder.gap W1 W1 70..80")]
    [InlineData(TrainAtW1
        + "W1 loses; 80 W1/1TR=0 1LR=0; 90 W1/1LR=1; 91 W1/1LR=0", "recorder.gap W1 W1 70..80; route-release.occupied W1 1 90..91")]
    [InlineData(TrainAtW1 + "80 W1/1NWPR=0; W1 loses; 84 W1/1RWPR=1 1NWPR=0", "recorder.gap W1 W1 80..84")]
    // The signal's recorder is shown to have lost events only after the other recorder's track had cleared again.
    [InlineData(
        TrainInSection + "200 M1/WHR=1; 205 M1/X=1; 206 W2/ATR=0; 220 E1/ATR=1; M1 loses; 230 M1/X=0",
        "false-proceed.occupied M1 W 200..205; recorder.gap M1 M1 205..230")]
    public void A_gap_withdraws_what_rested_on_it(string steps, string expected) => Expect(steps, expected);

    [Fact]
    public void A_withdrawal_gives_its_reason()
    {
        var changes =
            Run(Cleared + "60 W1/1TR=0; 65 E1/X=1; W1 loses; 70 W1/X=1").Changes.FindAll(f => f.Rule == Rule.FalseProceedOccupied);

        Assert.Equal([null, "Recorder W1 lost events after 2026-03-02T12:01:00.000Z."], changes.Select(finding => finding.WithdrawnReason));
    }

    [Fact]
    public void A_train_that_may_have_left_by_an_unknown_track_no_longer_sets_the_traffic() => Expect(
        TrainInSection
            + "180 W2/ATR=0; 190 E1/ATR=1; 300 E1/ATR=0; W2 loses; 400 W2/1LR=0 1NWPR=1 1RWPR=0 2WAHR=0 2WADR=0 2WABR=0; 410 W2/2WAHR=1",
        "recorder.gap W2 W2 180..400");

    [Theory]
    [InlineData("10 DRAW/X=1; 610 DRAW/X=0", "")]
    [InlineData("10 DRAW/X=1; 610.001 DRAW/X=0", "recorder.silent DRAW DRAW 10..610.001")]
    [InlineData("10 DRAW/4EBR=1; 20 DRAW/RLR=0; 700 DRAW/X=1", "recorder.silent DRAW DRAW 20..700; false-proceed.bridge DRAW 4E 700..")]
    [InlineData("10 DRAW/4EBR=1; 20 DRAW/RLR=0; 30 DRAW/X=1; 700 DRAW/RLR=1",
        "false-proceed.bridge DRAW 4E 20..30; recorder.silent DRAW DRAW 30..700")]
    [InlineData("10 DRAW/X=1; DRAW loses; 700 DRAW/X=0", "recorder.gap DRAW DRAW 10..700; recorder.silent DRAW DRAW 10..700")]
    public void Silence(string steps, string expected) => Expect(steps, expected);

    [Theory]
    [InlineData("126 127 0 1", 128, 0)]
    [InlineData("126 127 0 1", null, 1)]
    [InlineData("126 0", 128, 1)]
    [InlineData("5 5 6 6", null, 0)]
    [InlineData("5 6 5 6", 128, 1)]
    public async Task A_counter_may_repeat_rise_by_one_or_wrap(string counts, int? wraps, int gaps)
    {
        var railroad = Territories(wraps is null ? null : $"milepost: 10 => milepost: 10\n  seq_wraps: {wraps}");
        var lines = counts.Split(' ').Select((seq, index) => $"{1_700_000_000_000 + index},W1,X,1,{seq}");

        Assert.Equal(gaps, (await Analyzed.OfAsync(railroad, [Simulated.File(lines)])).Findings.Count);
    }
}
