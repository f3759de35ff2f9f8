using Telemetry.Formats.YamlReading;

namespace Telemetry.Formats.Scenarios;

/// <summary>Reads a file of scenarios. As with a territory, every error is gathered.</summary>
internal static class ScenarioFile
{
    private static readonly string[] FileKeys = ["territory", "scenarios"];
    private static readonly string[] ScenarioKeys = ["name", "given", "steps", "until", "expect"];
    private static readonly string[] ExpectKeys = ["rule", "site", "subject", "at"];

    /// <param name="load">Given the territory that the file names, if it names one, gives the railroad to test.</param>
    public static List<TestScenario> Read(Problems problems, Func<string?, Railroad?> load)
    {
        var documents = YamlTree.ReadFile(problems);
        if (documents is []) problems.Add(1, "The file is empty.", "Begin it with 'scenarios:'.");
        List<TestScenario> scenarios = [];
        foreach (var document in documents ?? [])
        {
            var top = new Field("the file", document, problems).Keys("a scenario file", FileKeys);
            if (top?.Required("scenarios")?.Items(atLeastOne: true) is not { } items) continue;
            var named = top["territory"]?.Label() is { } path ? Path.Combine(Path.GetDirectoryName(problems.File) ?? "", path) : null;
            if (load(named) is not { } railroad)
            {
                top.Whole.Fail("Nothing says which territory to test.", "Add 'territory: PATH', or give --territory.");
                continue;
            }

            scenarios.AddRange(items.Select(item => item.Keys("a scenario", ScenarioKeys)).OfType<Fields>()
                .Select(source => ReadScenario(problems.File, source, railroad)));
        }

        return scenarios;
    }

    private static TestScenario ReadScenario(string file, Fields source, Railroad railroad)
    {
        var steps = new Steps(railroad);
        foreach (var given in source.Items("given")) steps.ReadGiven(given);
        foreach (var step in source.Required("steps")?.Items(atLeastOne: true) ?? []) steps.ReadStep(step);

        var until = source["until"]?.Duration() ?? steps.Last + Times.Minute;
        if (until < steps.Last) source["until"]!.Fail("'until' is before the last step.", "Count it from the start.");
        if (until > Limits.ScenarioTime)
            source.Whole.Fail($"The scenario lasts more than {Limits.ScenarioTime / Times.Hour} hours.", "Shorten it.");

        // Silence must be asked for, so that a forgotten 'expect' does not pass.
        var expect = source.Required("expect");
        if (expect is { IsList: false } && (expect.IsMapping || !"none".Equals(expect.Text(), StringComparison.OrdinalIgnoreCase)))
            expect.Fail("'expect' is neither a list of findings nor 'none'.", "Write it like [{rule: loss-of-shunt, subject: 1T}].");
        var expected = (expect is { IsList: true } ? expect.Items() : []).Select(ReadExpectation).OfType<Expectation>();
        var (name, reports) = (source.Required("name")?.Label() ?? "", steps.Reports(Math.Min(until, Limits.ScenarioTime)));
        return new TestScenario(file, source.Whole.Line, name, railroad, reports, [.. expected]);
    }

    private static Expectation? ReadExpectation(Field item)
    {
        var keys = item.IsMapping ? item.Keys("a finding", ExpectKeys) : null;
        if ((keys is null ? item : keys.Required("rule")) is not { } field || field.Text() is not { } name) return null;
        if (Rule.Named(name.ToLowerInvariant()) is { } rule)
            return new Expectation(rule, keys?["site"]?.Label(), keys?["subject"]?.Label(), keys?["at"]?.Duration(positive: false));
        field.Fail($"There is no rule {TextFile.Quote(name)}.", Problems.Choose(name, Rule.All.Select(known => known.Name)));
        return null;
    }
}
