using static Telemetry.Tests.Scenario;

namespace Telemetry.Tests;

public sealed class TrainMovementTests
{
    [Fact]
    public void Each_stay_on_a_track_has_its_train_and_direction() => Assert.Equal(
        ["W1/AT 20..100 20 east", "W1/1T 60..110 20 east", "W1/MT 70..160 20 east", "E1/1T 130..170 20 east", "E1/AT 140.. 20 east"],
        Stays(Run(TrainInSection)));

    [Fact]
    public void A_loss_of_shunt_does_not_break_a_stay_and_a_failed_circuit_makes_none() => Assert.Equal(
        ["W1/AT 20..100 20 east", "W1/1T 60..110 20 east", "W1/MT 70.. 20 east"],
        Stays(Run(TrainOnMain + "80 W1/ATR=1; 81 W1/ATR=0; 150 W1/MTR=1; 152 W1/MTR=0; 30 W2/ATR=0; 200 E1/1LR=0 1TR=0 ATR=0; "
            + "202 E1/1TR=1 ATR=1")));

    [Fact]
    public void Two_trains_on_one_track_each_have_their_stay() => Assert.Equal(
        ["W1/MT 70..340 20 east", "W1/MT 230.. 160 east"],
        Stays(Run(TrainOnMain + "150 W1/1LR=0; 152 W1/2EBR=1; 160 W1/ATR=0; 200 W1/1TR=0; 200.3 W1/2EBR=0; 220 W1/ATR=1; 230 W1/1TR=1; "
            + "300 E1/1LR=0; 302 E1/2EAHR=1; 320 E1/1TR=0; 320.3 E1/2EAHR=0; 330 E1/ATR=0; 340 E1/1TR=1"))
            .Where(stay => stay.StartsWith("W1/MT", StringComparison.Ordinal)));

    [Fact]
    public void Where_no_section_names_a_direction_it_is_toward_the_end_of_the_line()
    {
        var stays = Stays(Scenes.Judge("rosslyn", Scenes.Lines("rosslyn")));

        Assert.NotEmpty(stays);
        Assert.All(stays, stay => Assert.EndsWith("toward 5T", stay, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("58 ATC/SIGNAL=W1/2E", "ATC")]
    [InlineData("62 ATC/SIGNAL=W1/2E", "ATC")]
    [InlineData("57.999 ATC/SIGNAL=W1/2E", "")]
    [InlineData("62.001 ATC/SIGNAL=W1/2E", "")]
    // That signal faces the other way.
    [InlineData("60 ATC/SIGNAL=W1/2WA", "")]
    // It only says again what it passed long ago.
    [InlineData("2 ATC/SIGNAL=W1/2E; 60 ATC/SIGNAL=W1/2E", "")]
    public void A_locomotive_is_tied_to_the_train_that_passed_a_signal_just_when_it_did(string report, string locomotive)
    {
        var heard = Run("1 ATC enters prairie; " + TrainOnMain + report);

        Assert.Equal([locomotive], LastTold(heard).Select(stay => heard.Names[stay.Locomotive]).Distinct());
    }

    private static IEnumerable<TrainMovement> LastTold(Heard heard) =>
        heard.Movements.GroupBy(told => (told.Site, told.Track, told.Entered))
        .Select(stay => stay.Last()).Where(stay => !stay.Withdrawn).OrderBy(stay => stay.Entered);

    private static List<string> Stays(Heard heard) => [.. LastTold(heard).Select(stay =>
        $"{heard.Names[stay.Site]}/{heard.Names[stay.Track]} "
        + $"{Seconds(stay.Entered)}..{Seconds(stay.Exited == Times.Never ? null : stay.Exited)} "
        + $"{Seconds(stay.TrainSince)} {heard.Names[stay.Direction]}")];
}
