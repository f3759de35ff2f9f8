using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Formats;
using Telemetry.Formats.Scenarios;
using Telemetry.Formats.Territories;
using Telemetry.Streaming.Batch;

namespace Telemetry.Cli.Commands;

internal static class TestCommand
{
    private static readonly Argument<string[]> Files =
        new("FILE") { Arity = ArgumentArity.OneOrMore, Description = "Files of scenarios, or folders of them." };

    public static Command Create() => Settings.Run(
        new Command("test", "Run scenarios against a territory, and compare the findings with those expected.")
        {
            Files, CommonOptions.Territory,
        },
        Run);

    private static ExitStatus Run(Settings settings)
    {
        var scenarios = Read(settings);
        var failed = 0;
        foreach (var scenario in scenarios)
        {
            var run = ScenarioRun.Of(scenario);
            Console.WriteLine(run.Passed ? $"ok      {scenario.Name}" : $"FAILED  {scenario.Name} ({scenario.File}:{scenario.Line})");
            foreach (var missing in run.Missing) Console.WriteLine($"    expected, but not found: {missing}");
            foreach (var finding in run.Unexpected)
            {
                var found = new Expectation(finding.Rule, finding.Site, finding.Subject, finding.Start - ScenarioRun.Zero);
                Console.WriteLine($"    found, but not expected: {found}\n        {finding.Summary}");
            }

            if (!run.Passed) failed++;
        }

        Messages.Say($"{Words.Counted(scenarios.Count, "scenario")}, {failed} failed.");
        return failed > 0 ? ExitStatus.FailOnMet : ExitStatus.Done;
    }

    /// <summary>All are read before any is run, so that every error is listed at once.</summary>
    private static List<TestScenario> Read(Settings settings)
    {
        Dictionary<string, Railroad> loaded = [];
        Railroad? Load(string? named) => (settings.Text(CommonOptions.Territory) ?? named) is not { } path ? null
            : loaded.GetValueOrDefault(path) ?? (loaded[path] = CommonOptions.LoadTerritories(path).OrThrow());

        var files = settings.Get(Files).SelectMany(TerritoryFiles.Under).Distinct().Select(path => new Problems(path)).ToList();
        if (files.Count == 0) throw new SigtelException("There is no .yaml or .yml file of scenarios there.");
        List<TestScenario> scenarios = [.. files.SelectMany(problems => ScenarioFile.Read(problems, Load))];
        foreach (var assumption in files.SelectMany(problems => problems.Assumptions)) Messages.Warn(assumption);
        return files.SelectMany(problems => problems.Found).ToList() is [_, ..] found
            ? throw new SigtelException($"The scenarios have {Words.Counted(found.Count, "error")}:\n{string.Join('\n', found)}")
            : scenarios;
    }
}
