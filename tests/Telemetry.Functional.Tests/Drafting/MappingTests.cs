using Telemetry.Simulation.Options;

namespace Telemetry.Tests;

public sealed class MappingTests : IDisposable
{
    private static readonly Lazy<Simulated> Day = new(() => Simulated.Run(new SimulationOptions()));

    private readonly Scratch _scratch = new();

    [Fact]
    public void A_true_territory_has_no_likely_mistake() => Assert.DoesNotContain(Check("", "", status: 0), IsWarning);

    [Theory]
    [InlineData("clear: SATR", "clear: SAATR", "SAATR is mapped but never seen. The logs have SATR.", "SATR is seen but not mapped")]
    [InlineData("unit: L1-M2", "unit: L1-M22", "L1-M22: the unit is mapped but never seen. The logs have L1-M2.",
        "L1-M2: the unit is seen")]
    [InlineData("clear: SATR", "occupied: SATR", "XING: track SAT looks inverted")]
    [InlineData("normal: 3NWPR, reverse: 3RWPR", "normal: 3RWPR, reverse: 3NWPR", "DRAW: switch 3 looks inverted: it read the other way")]
    [InlineData("reverse: 3RWPR", "reverse: not 3RWPR", "DRAW: switch 3 looks inverted: it reads both")]
    [InlineData("unlocked: 3LR", "unlocked: not 3LR", "DRAW: switch 3 looks inverted: 'unlocked' was false")]
    [InlineData("2NHR and 2NDR, approach: 2NHR", "not 2NHR and not 2NDR", "XING: signal 2N looks inverted")]
    [InlineData("safe: SFR", "safe: not SFR", "M1: device FENCE looks inverted")]
    public void Each_mistake_is_named(string old, string replacement, params string[] expected)
    {
        var warnings = Check(old, replacement, status: 1).Where(IsWarning).ToList();

        Assert.All(expected, text => Assert.Contains(warnings, warning => warning.Contains(text, StringComparison.Ordinal)));
        Assert.Equal(expected.Length, warnings.Count);
    }

    public void Dispose() => _scratch.Dispose();

    private static bool IsWarning(string line) => line.StartsWith("warning: ", StringComparison.Ordinal);

    private string[] Check(string old, string replacement, int status)
    {
        var yaml = Day.Value.Railway.Territories[0].Yaml;
        var territory = _scratch.Write("t.yaml", old.Length == 0 ? yaml : yaml.Replace(old, replacement, StringComparison.Ordinal));
        return Sigtel.Run("check", territory, "--against", _scratch.Write("log.csv", Day.Value.Csv), "--fail-on", "warning")
            .Expect(status).Lines;
    }
}
