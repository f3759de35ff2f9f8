namespace Telemetry.Simulation.Tests;

public sealed class LocomotiveTests
{
    private static readonly Run Equipped = new(new() { Locomotives = true });

    [Fact]
    public void Locomotives_leave_the_waysides_log_as_it_was() =>
        Assert.Equal(new Run(new()).Rows, Equipped.Rows.Where(row => !row.Unit.Contains("-AT", StringComparison.Ordinal)));

    [Fact]
    public void A_locomotive_names_a_signal_as_it_enters_the_track_beyond()
    {
        var passings = Equipped.Rows.FindAll(row => row is { Point: "SIGNAL", Value: "W1/2E" });
        var entries = Equipped.Of("L1-W1", "1TR").FindAll(row => !row.IsUp);

        Assert.True(passings.Count > 10);
        Assert.All(passings, passing => Assert.Contains(entries, entry => (entry.Time - passing.Time).Duration().TotalSeconds < 1));
    }

    [Theory]
    [InlineData("L1-ATC1", "PCS")]
    [InlineData("L1-ATC1", "SUP")]
    [InlineData("L1-ATS3", "ACK")]
    public void The_apparatus_is_used(string unit, string point) => Assert.Contains(Equipped.Of(unit, point), row => row.IsUp);

    [Fact]
    public void Naming_an_onboard_fault_brings_locomotives() =>
        Assert.StartsWith("L1-ATC", Assert.Single(new Run(new() { Faults = 1, FaultKinds = ["dead-alarm"] }).Railway.Faults).Subject);
}
