using Telemetry.Simulation.Options;

namespace Telemetry.Simulation.Tests;

public sealed class OptionsTests
{
    [Fact]
    public void Each_bad_option_is_refused_by_name()
    {
        AssertRefused(new() { Territories = 0 }, "territories");
        AssertRefused(new() { Territories = int.MaxValue }, "territories");
        AssertRefused(new() { Sidings = 1 }, "sidings");
        AssertRefused(new() { Trains = 0 }, "trains");
        AssertRefused(new() { Duration = TimeSpan.Zero }, "duration");
        AssertRefused(new() { Duration = TimeSpan.MaxValue }, "duration");
        AssertRefused(new() { Start = DateTimeOffset.MaxValue }, "years");
        AssertRefused(new() { Faults = -1 }, "faults");
        AssertRefused(new() { MaxEvents = 0 }, "events");
        AssertRefused(new() { FaultKinds = ["gremlins"] }, "no fault kind 'gremlins'. The kinds are rusty-rail, ");
    }

    [Fact]
    public void What_belongs_to_the_other_operations_is_refused()
    {
        var mixed = new SimulationOptions { Operations = OperationsKind.Mixed };

        AssertRefused(new() { FaultKinds = ["dead-track"] }, "'dead-track' needs mixed operations");
        AssertRefused(mixed with { FaultKinds = ["foreign-current"] }, "'foreign-current' needs through operations");
        AssertRefused(mixed with { FaultKinds = ["gremlins"] }, "The kinds are failing-track, ");
        AssertRefused(mixed with { Locomotives = true }, "locomotives run only with through operations");
    }

    [Fact]
    public void All_problems_are_told_at_once() =>
        AssertRefused(new() { Sidings = 1, Trains = 0 }, "sidings must be from 2 to 1000. The number of trains must be 1 or more.");

    private static void AssertRefused(SimulationOptions options, string words) =>
        Assert.Contains(words, Assert.Throws<ArgumentException>(() => new Railway(options)).Message, StringComparison.Ordinal);
}
