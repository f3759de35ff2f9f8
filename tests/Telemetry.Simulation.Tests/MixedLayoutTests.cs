using System.Text.RegularExpressions;
using Telemetry.Simulation.Options;

namespace Telemetry.Simulation.Tests;

public sealed class MixedLayoutTests
{
    private static readonly SimulationOptions Mixed = new() { Operations = OperationsKind.Mixed };

    [Fact]
    public void No_two_lines_have_the_same_routes()
    {
        var lines = Files(Mixed with { Territories = 12 }).Concat(Files(Mixed with { Seed = 2, Territories = 12 }));

        var routes = lines.Select(yaml => string.Concat(Regex.Matches(yaml, @"(tracks: \[|switches: \{).*").Select(match => match.Value)));

        Assert.Equal(24, routes.Distinct().Count());
    }

    [Theory]
    [InlineData("a simulated single-track line")]
    [InlineData("a simulated double-track line")]
    [InlineData("a simulated line of single and double track")]
    [InlineData("kind: electric-lock")]
    [InlineData("kind: hand")]
    [InlineData("exit: reverse")]
    [InlineData("exit: true")]
    [InlineData("shunt_time: ")]
    [InlineData("clear_time: ")]
    [InlineData("blocked: ")]
    [InlineData("hand: ")]
    [InlineData("power_off: ")]
    [InlineData("fleeted: ")]
    [InlineData(" flashes")]
    public void Five_lines_have_one_of_everything(string text) =>
        Assert.Contains(Files(Mixed with { Territories = 5 }), yaml => yaml.Contains(text, StringComparison.OrdinalIgnoreCase));

    [Fact]
    public void A_line_is_the_same_however_many_others_there_are() =>
        Assert.Equal(Files(Mixed with { Territories = 2 }), Files(Mixed with { Territories = 4 })[..2]);

    [Fact]
    public void A_route_over_a_crossover_needs_both_its_ends_reversed_and_the_other_crossover_normal()
    {
        var doubleTrack = Files(Mixed with { Territories = 3 })[2];

        var routes = Regex.Matches(doubleTrack, @"tracks: \[1T, 2T, E2T\]\n +switches: .*");

        Assert.NotEmpty(routes);
        Assert.All(routes, route => Assert.All(
            ["\"1A\": reverse", "\"1B\": reverse", "\"3A\": normal", "\"3B\": normal"],
            setting => Assert.Contains(setting, route.Value, StringComparison.Ordinal)));
    }

    private static List<string> Files(SimulationOptions options) => [.. new Railway(options).Territories.Select(line => line.Yaml)];
}
