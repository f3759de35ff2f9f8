using static Telemetry.Tests.Scenario;

namespace Telemetry.Tests;

public sealed class TrackCircuitTests
{
    [Theory]
    [InlineData(TrainOnMain + "150 W1/MTR=1; 155 W1/MTR=0", "loss-of-shunt W1 MT 150..155")]
    [InlineData(TrainOnMain + "150 W1/MTR=1; 155.001 W1/MTR=0", "train-lost W1 MT 150..155.001")]
    [InlineData(TrainOnMain
        + "150 W1/MTR=1; 151 W1/MTR=0; 152 W1/MTR=1; 153 W1/MTR=0", "loss-of-shunt W1 MT 150..151; loss-of-shunt W1 MT 152..153")]
    [InlineData(TrainOnMain + "150 W1/MTR=1 MTR=0 MTR=1 MTR=0", "loss-of-shunt W1 MT 150..150")]
    [InlineData("10 W1/ATR=0; 20 W1/ATR=1; 22 W1/ATR=0", "loss-of-shunt W1 AT 20..22")]
    [InlineData("10 W1/ATR=0; 20 W1/ATR=1; 30 W1/ATR=0", "")]
    // The first spell is known to be a train only after the loss, when the neighbor's late clock catches up.
    [InlineData("50 W1/1TR=0; 50.2 W1/1TR=1; 50.6 W1/1TR=0; 51.5 W1/ATR=0; 5 W1/1LR=0", "loss-of-shunt W1 1T 50.2..50.6")]
    public void Loss_of_shunt(string steps, string expected) => Expect(steps, expected);

    [Theory]
    [InlineData(TrainOnMain + "150 W1/MTR=1", "train-lost W1 MT 150..")]
    [InlineData(TrainOnMain + "150 W1/MTR=1; 155 end", "")]
    [InlineData(TrainOnMain + "111 W1/MTR=1", "train-lost W1 MT 111..")]
    [InlineData(TrainOnMain + "120 E1/1LR=0; 150 W1/MTR=1; 152 E1/1TR=0", "")]
    [InlineData(TrainOnMain + "120 E1/1LR=0; 150 W1/MTR=1; 152.001 E1/1TR=0", "loss-of-shunt W1 MT 150..152.001")]
    [InlineData(TrainOnMain + "120 E1/1LR=0; 150 W1/MTR=1; 155 E1/1TR=0", "loss-of-shunt W1 MT 150..155")]
    [InlineData(TrainOnMain + "120 E1/1LR=0; 150 W1/MTR=1; 190 E1/1TR=0", "train-lost W1 MT 150..190")]
    public void Train_lost(string steps, string expected) => Expect(steps, expected);

    [Fact]
    public void Train_lost_names_a_signal_that_cleared_into_it()
    {
        var heard = Expect(TrainOnMain + "150 W1/MTR=1; 170 W1/1LR=0; 180 W1/2EHR=1; 185 W1/2EHR=0", "train-lost W1 MT 150..");

        Assert.EndsWith("Signal 2E showed proceed into track MT.", heard.Findings[0].Summary, StringComparison.Ordinal);
        Assert.Contains(heard.Findings[0].Evidence, item => item is { Point: "2EHR", Value: "1" });
    }

    [Theory]
    [InlineData("50 W1/MTR=0", "unexplained-occupancy W1 MT 50..")]
    [InlineData("50 W1/MTR=0; 90 W1/MTR=1", "unexplained-occupancy W1 MT 50..90")]
    [InlineData("5 W1/1LR=0; 50 W1/1TR=0; 52 W1/ATR=0", "")]
    [InlineData("5 W1/1LR=0; 50 W1/1TR=0; 52.001 W1/ATR=0", "unexplained-occupancy W1 1T 50..")]
    [InlineData("5 W1/1LR=0; 20 W1/ATR=0; 48.001 W1/ATR=1; 50 W1/1TR=0", "")]
    [InlineData("5 W1/1LR=0; 20 W1/ATR=0; 47.999 W1/ATR=1; 50 W1/1TR=0", "loss-of-shunt W1 AT 47.999..50")]
    [InlineData("5 W1/1LR=0; 20 W1/ATR=0; 44.999 W1/ATR=1; 50 W1/1TR=0", "unexplained-occupancy W1 1T 50..")]
    [InlineData(
        "50 W1/MTR=0; 50.2 W1/MTR=1; 50.4 W1/MTR=0; 50.6 W1/MTR=1",
        "unexplained-occupancy W1 MT 50..50.2; unexplained-occupancy W1 MT 50.4..50.6")]
    public void Unexplained_occupancy(string steps, string expected) => Expect(steps, expected);

    [Fact]
    public void A_disabled_rule_is_silent_but_the_train_that_it_lost_is_still_a_train() => Expect(
        TrainOnMain + "150 W1/MTR=1; 190 W1/MTR=0; 200 W1/MTR=1; 201 W1/MTR=0",
        "loss-of-shunt W1 MT 200..201",
        "territory: prairie => territory: prairie\ndisable: [train-lost]");
}
