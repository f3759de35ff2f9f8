using Telemetry.Formats;
using Telemetry.Formats.Scenarios;
using Telemetry.Streaming.Batch;

namespace Telemetry.Tests;

public sealed class ScenarioStepTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void At_rest_the_power_is_on_a_red_lamp_burns_and_nothing_is_blocked_in_hand_or_fleeted()
    {
        var rest = Reports("steps: [1s CP AT=occupied]").Where(report => report is { At: < 0, Point.Unit: "CP" }).Select(Spell).ToHashSet();

        Assert.Superset(new HashSet<string> { "POR=1", "1TBK=0", "1MOTOR=1", "1BK=0", "2EFL=0", "RECR=1", "YECR=0" }, rest);
    }

    [Theory]
    [InlineData("1T=blocked", "1T=unblocked", "1TBK=1 1TBK=0")]
    [InlineData("1=blocked", "1=unblocked", "1BK=1 1BK=0")]
    [InlineData("1=hand", "1=motor", "1MOTOR=0 1MOTOR=1")]
    [InlineData("2E=fleeted", "2E=unfleeted", "2EFL=1 2EFL=0")]
    [InlineData("power=off", "Power=ON", "POR=0 POR=1")]
    [InlineData("POR=0", "1TBK=1", "POR=0 1TBK=1")]
    [InlineData("2E=advance-approach", "2E=approach", "YECR=1 YECR=0 YECR=1 YECR=0 YECR=1")]
    [InlineData("2E=restricting", "2E=stop", "RECR=0 RECR=1 RECR=0 RECR=1 RECR=1")]
    [InlineData("YECR=flashing", "YECR=1", "YECR=1 YECR=0 YECR=1 YECR=0 YECR=1")]
    public void A_change_sets_the_points_that_the_territory_maps(string first, string second, string expected) => Assert.Equal(
        expected, string.Join(' ', Reports($"steps: [1s CP {first}, 3s CP {second}]").Where(report => report.At >= 0).Select(Spell)));

    [Fact]
    public void A_lamp_flashes_at_60_a_minute_until_the_scenario_ends() => Assert.Equal(
        Enumerable.Range(0, 140).Select(pulse => (pulse * 500) - Times.Minute),
        Reports("given: [CP 2E=advance-approach], steps: [1s CP AT=occupied], until: 10s")
            .Where(report => report.Point == new Point("CP", "YECR")).Select(report => report.At));

    [Theory]
    [InlineData("MP4 power=off", "Give the site a 'power_off'.")]
    [InlineData("CP power=low", "Use one of: off, on.")]
    [InlineData("CP MT=blocked", "MT cannot be 'blocked'.")]
    [InlineData("CP GECR=flashing", "GECR cannot be 'flashing'.")]
    public void What_the_territory_does_not_map_is_an_error(string step, string message) =>
        Assert.Contains(message, Assert.Single(Read($"steps: [1s {step}]").Problems.Found).ToString(), StringComparison.Ordinal);

    [Fact]
    public void The_rules_see_what_the_steps_set()
    {
        var scenarios = ScenarioFile.Read(new Problems(Mill.Scenarios), _ => Mill.Railroad);

        Assert.Equal(5, scenarios.Count);
        Assert.Empty(scenarios.Where(scenario => !ScenarioRun.Of(scenario).Passed).Select(scenario => scenario.Name));
    }

    public void Dispose() => _scratch.Dispose();

    private static string Spell(Report report) => $"{report.Point.Name}={report.Value}";

    private (List<TestScenario> Scenarios, Problems Problems) Read(string scenario)
    {
        var problems = new Problems(_scratch.Write("s.yaml", $"scenarios:\n- {{name: s, expect: none, {scenario}}}"));
        return (ScenarioFile.Read(problems, _ => Mill.Railroad), problems);
    }

    private IEnumerable<Report> Reports(string scenario)
    {
        var (scenarios, problems) = Read(scenario);
        Assert.Empty(problems.Found);
        return scenarios[0].Reports.Where(report => report.Point.Name != "HEARTBEAT");
    }
}
