using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Telemetry.Formats;
using Telemetry.Formats.Territories;
using Telemetry.Formats.YamlReading;

namespace Telemetry.Tests;

public sealed class TerritoryTests
{
    private static readonly string Harbor = File.ReadAllText(Repo.Case("territories/harbor.yaml"));
    private static readonly string SchemaText = File.ReadAllText(Repo.At("schemas/territory.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaText);

    [Theory]
    [InlineData("heartbeat: 5m", "hartbeat: 5m", 34, "'hartbeat' is not a key of a site. Did you mean 'heartbeat'?")]
    [InlineData("heartbeat: 5m", "heartbeat: 300", 34, "not a duration above zero. Write it with its unit")]
    [InlineData("kind: interlocking", "kind: junction", 32, "Use one of: interlocking, automatic-interlocking")]
    [InlineData("America/New_York", "America/New_Yrok", 4, "Did you mean 'America/New_York'?")]
    [InlineData("[1T, 3T, BT]", "[1T, 9X, BT]", 52, "Site DRAW has no track '9X'. Use one of: AT, 1T, 3T, BT.")]
    [InlineData("[1T, 3T, BT]", "[1T, 2T, BT]", 52, "Name its site too, as in XING/2T.")]
    [InlineData("[1T, 3T, BT]", "[1T, DRAWN/3T]", 52, "There is no site 'DRAWN'. Did you mean 'DRAW'?")]
    [InlineData("[1T, 3T, BT]", "[]", 52, "'tracks' is empty.")]
    [InlineData("BLR and RLR", "BLR and (RLR", 45, "a parenthesis is not closed")]
    [InlineData("BLR and RLR", "BLR RLR", 45, "'RLR' is not expected there")]
    [InlineData("BLR and RLR", "BLR && RLR", 45, "'&&' is not expected there")]
    [InlineData("{id: 2T, clear: 2TR}", "{id: 2T, clear: 2TR, occupied: 2TK}", 16, "Both 'clear' and 'occupied' are given.")]
    [InlineData("{id: 2T, clear: 2TR}", "{id: 2T, clear: 2TR, clear: X}", 16, "'clear' is given twice")]
    [InlineData("{id: 2T, clear: 2TR}", "{id: 2T, clear: 2TR}\n      - {id: 2T, clear: X}", 17, "already has a track '2T', on line 16")]
    [InlineData("{id: 2T, clear: 2TR}", "{id: 2T}", 16, "'clear' or 'occupied' is missing")]
    [InlineData("{clear: 1EHR}", "{green: 1EHR}", 20, "There is no aspect 'green'.")]
    [InlineData("time_locking: 100s", "time_locking: 100s\n        approach_locking: 1m", 51, "Keep one.")]
    [InlineData("SPUR: normal", "SPUR: open", 70, "Use one of: normal, reverse.")]
    [InlineData("railroad: Example Railroad", "disable: [train-lots]", 3, "Did you mean 'train-lost'?")]
    [InlineData("railroad: Example Railroad", "logs: [{file: x, line: '(?<time>'}]", 3, "not a regular expression")]
    [InlineData("    milepost: 7.4", "\tmilepost: 7.4", 33, "not valid YAML")]
    public void An_error_is_given_with_its_line_and_remedy(string old, string replacement, int line, string message)
    {
        var problem =
            Assert.Single(TerritoryFiles.Parse(("harbor.yaml", Harbor.Replace(old, replacement, StringComparison.Ordinal))).Problems);

        Assert.Contains(message, problem.ToString(), StringComparison.Ordinal);
        Assert.StartsWith($"harbor.yaml:{line}: ", problem.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_name_or_a_unit_may_be_in_only_one_territory()
    {
        var other = "territory: other\nsites: [{id: A, unit: DRAW, kind: interlocking}]";

        var problems = TerritoryFiles.Parse(("a", Harbor), ("b", Harbor), ("c", other)).Problems;

        Assert.Equal(
            ["b:2 The territory 'harbor' is also defined in a.", "c:2 Unit DRAW also belongs to the territory 'harbor'."],
            problems.Select(problem => $"{problem.File}:{problem.Line} {problem.Error}"));
    }

    [Fact]
    public void A_reference_may_be_in_another_letter_case()
    {
        var yaml = Harbor.Replace("[1T, 3T, BT]", "[1t, draw/3T, bt]", StringComparison.Ordinal);

        var route = TerritoryFiles.Parse(("t", yaml)).OrThrow().Territories[0].Routes.Single(route => route.Signal.Id == "4E");

        Assert.Equal(["1T", "3T", "BT"], route.Tracks.Select(track => track.Id));
    }

    [Fact]
    public void Aliases_work_but_cannot_expand_without_bound()
    {
        var bomb = "a0: &a0 [x, x]\n" + string.Concat(Enumerable.Range(1, 40).Select(n => $"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n"));
        var merged = "territory: t\nsites: [&a {id: A, kind: interlocking, milepost: 1}, {<<: *a, id: B}]";

        Assert.Contains("expands to more than", TerritoryFiles.Parse(("t", bomb)).Problems[0].Error, StringComparison.Ordinal);
        Assert.Contains("nested more than", TerritoryFiles.Parse(("t", new string('[', 500) + new string(']', 500))).Problems[0].Error,
            StringComparison.Ordinal);
        Assert.Equal([("A", 1.0), ("B", 1.0)], TerritoryFiles.Parse(("t", merged))
            .OrThrow().Territories[0].Sites.Select(s => (s.Id, s.Milepost!.Value)));
    }

    [Theory]
    [InlineData("A or B and not C", false, "(U/A or (U/B and not U/C))")]
    [InlineData("NOT (0.2 Or 1.0)", false, "not (U/0.2 or U/1.0)")]
    [InlineData("'TRACK 1' and V/\"I/P 2\"", false, "(U/TRACK 1 and V/I/P 2)")]
    [InlineData("TRACK 1", true, "U/TRACK 1")]
    [InlineData("A and B", true, "(U/A and U/B)")]
    [InlineData("CAB is clear or V/CAB is not 'stop and proceed'", false, "(U/CAB=clear or not V/CAB=stop and proceed)")]
    public void Conditions_are_read_with_the_usual_precedence(string text, bool quoted, string expected)
    {
        static string Spell(Condition condition) => condition switch
        {
            Condition.Test test => $"{test.Point.Unit}/{test.Point.Name}{(test.Word is null ? "" : $"={test.Word}")}",
            Condition.Not not => $"not {Spell(not.Operand)}",
            Condition.All all => $"({string.Join(" and ", all.Operands.Select(Spell))})",
            _ => $"({string.Join(" or ", ((Condition.Any)condition).Operands.Select(Spell))})",
        };

        Assert.Equal(expected, Spell(ConditionParser.Parse(text, quoted, (unit, name) => new Point(unit ?? "U", name))));
    }

    [Theory]
    [InlineData("tests/Cases/territories/harbor.yaml")]
    [InlineData("tests/Cases/territories/prairie.yaml")]
    [InlineData("tests/Cases/operations/territory.yaml")]
    [InlineData("samples/territory.yaml")]
    public void The_schema_accepts_sound_files_and_refuses_an_unknown_key(string path)
    {
        var yaml = File.ReadAllText(Repo.At(path));

        Assert.True(IsValid(yaml));
        Assert.False(IsValid(yaml.Replace("approach: [", "aproach: [", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_schema_and_the_reader_know_the_same_keys()
    {
        var schema = JsonNode.Parse(SchemaText)!;
        foreach (var keys in typeof(TerritoryKeys).GetFields())
        {
            var definition = keys.Name switch
            {
                "Territory" => schema,
                "FleetPoints" => schema["$defs"]!["fleet"]!["properties"]!["points"],
                var name => schema["$defs"]![name.ToLowerInvariant()],
            };
            Assert.Equal(
                ((string[])keys.GetValue(null)!).Order(), definition!["properties"]!.AsObject().Select(property => property.Key).Order());
        }
    }

    private static bool IsValid(string yaml) =>
        Schema.Evaluate(JsonSerializer.SerializeToElement(ToJson(new YamlTree(yaml, new Problems("t")).ReadDocuments()![0]))).IsValid;

    private static JsonNode? ToJson(Yaml yaml) =>
        yaml.Items is { } items ? new JsonArray([.. items.Select(ToJson)])
        : yaml.Entries is { } entries ? new JsonObject(entries.Select(entry => KeyValuePair.Create(entry.Key.Text!, ToJson(entry.Value))))
        : !yaml.Quoted && bool.TryParse(yaml.Text, out var flag) ? JsonValue.Create(flag)
        : !yaml.Quoted && decimal.TryParse(yaml.Text, CultureInfo.InvariantCulture, out var number) ? JsonValue.Create(number)
        : JsonValue.Create(yaml.Text);
}
