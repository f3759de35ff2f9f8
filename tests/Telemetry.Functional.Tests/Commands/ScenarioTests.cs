namespace Telemetry.Tests;

public sealed class ScenarioTests : IDisposable
{
    private const string Loss = "steps: [5s W1 AT=occupied, 10s W1 ATR=1, 12s W1 ATR=0, 20s W1 AT=clear, 21s W1 AT=occupied]";

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData(Loss + ", expect: [loss-of-shunt, {rule: loss-of-shunt, site: W1, subject: AT, at: 10s}]")]
    [InlineData("steps: [5s DRAW SPAN=unsafe, 10s DRAW 4E=restricting], expect: [false-proceed.bridge]")]
    [InlineData("steps: [5s MP12 121=approach, 20s MP12 121=clear, 30s MP12 121=stop], expect: none")]
    [InlineData("given: [MP12 121=approach], steps: [5s MP12 YECR=0 GECR=1], expect: [{rule: false-proceed.display, at: 5s}]")]
    [InlineData("steps: [0s DRAW AT=occupied], until: 2h, expect: none")]
    [InlineData("steps: [5s ATC71 SPEED = 0], expect: []")]
    public void A_scenario_passes_when_its_findings_are_exactly_those_expected(string scenario) =>
        Assert.Equal(["ok      s"], Run(scenario).Expect(0).Lines);

    [Theory]
    [InlineData(Loss + ", expect: [loss-of-shunt]", "found, but not expected: loss-of-shunt W1 AT at 20 s")]
    [InlineData(Loss + ", expect: [loss-of-shunt, {rule: loss-of-shunt, at: 11s}]", "expected, but not found: loss-of-shunt at 11 s")]
    [InlineData(Loss + ", expect: none", "Track AT at W1 showed clear for 2 s")]
    [InlineData("steps: [5s W1 AT=occupied], expect: [train-lost]", "expected, but not found: train-lost")]
    public void Otherwise_it_fails_and_says_how(string scenario, string message) =>
        Assert.Contains(message, Run(scenario).Expect(1).Output, StringComparison.Ordinal);

    [Theory]
    [InlineData("steps: [5s W1 1TRR=0], expect: none", "maps no '1TRR' there. Did you mean '1TR'?")]
    [InlineData("steps: [5s W9 1TR=0], expect: none", "There is no site or unit 'W9'")]
    [InlineData("steps: [5s W1 1T=ocupied], expect: none", "Did you mean 'occupied'?")]
    [InlineData("steps: [5s W1 1TR=2], expect: none", "Give a relay 1 or 0")]
    [InlineData("steps: [W1 1TR=0], expect: none", "does not begin with its time")]
    [InlineData("steps: [5s W1 1TR=0, 4s W1 1TR=1], expect: none", "earlier than the one before")]
    [InlineData("steps: [5s W1 1TR=0]", "'expect' is missing")]
    [InlineData("steps: [5s W1 1TR=0], expect: [train-lots]", "Did you mean 'train-lost'?")]
    [InlineData("steps: [900d DRAW 1TK=1], expect: none", "lasts more than 24 hours")]
    public void A_mistake_in_it_is_an_error_and_never_a_pass(string scenario, string message)
    {
        var errors = Run(scenario).Expect(2).Errors;

        Assert.Contains("s.yaml:2: ", errors, StringComparison.Ordinal);
        Assert.Contains(message, errors, StringComparison.Ordinal);
    }

    public void Dispose() => _scratch.Dispose();

    private Outcome Run(string scenario) =>
        Sigtel.Run("test", _scratch.Write("s.yaml", $"scenarios:\n- {{name: s, {scenario}}}"), "--territory", Repo.Territories);
}
