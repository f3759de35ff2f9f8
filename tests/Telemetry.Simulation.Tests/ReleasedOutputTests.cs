using System.Security.Cryptography;
using System.Text;
using Telemetry.Simulation.Options;

namespace Telemetry.Simulation.Tests;

/// <summary>The hashes are of what release 0.3.0 writes: the territory files, then events.csv, then faults.jsonl.</summary>
public sealed class ReleasedOutputTests
{
    private static readonly SimulationOptions TwoDays = new() { Duration = TimeSpan.FromDays(2) };

    [Fact]
    public void The_default_railway_is_as_released() =>
        Assert.Equal("6b4978dc1fc171f5b94f1910ed8e3597ce1cbbb2dc84b612fd385d8beb7da5b9", Hash(TwoDays));

    [Fact]
    public void Through_lines_with_locomotives_and_faults_are_as_released() =>
        Assert.Equal(
            "57831963a80cbd1b3302fc89be83c440f4d51ca68f95939945bbf1f1b2cd31cb",
            Hash(TwoDays with { Seed = 7, Territories = 3, Sidings = 4, Trains = 6, Locomotives = true, Faults = 32 }));

    private static string Hash(SimulationOptions options) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(new Run(options).Files())));
}
