using Telemetry.Model.Findings;

namespace Telemetry.Model.Regulation;

/// <summary>How a defect comes to light. <see cref="Field"/> is that only a person on the ground can tell.</summary>
internal enum Means { Telemetry, Plan, Calendar, Field }

/// <summary>One defect code or section, and what in sigtel raises it. That is worked out from what each rule may cite.</summary>
/// <param name="Rules">The rules, plan checks and required tests that cite it, in that order.</param>
/// <param name="Symptom">A rule that shows its effect under another code, though it cannot tell this cause.</param>
internal sealed record Coverage(Citation Citation, string Title, Means How, IReadOnlyList<string> Rules, Rule? Symptom)
{
    public static IReadOnlyList<Coverage> All { get; } = Load();

    public string Code => Citation.DefectCode ?? Citation.Section!;

    private static List<Coverage> Load()
    {
        (Means How, string Name, IEnumerable<Citation> Basis)[] sources =
        [
            .. Rule.All.Select(rule => (Means.Telemetry, rule.Name, rule.Basis.AsEnumerable())),
            .. PlanCheck.All.Select(check => (Means.Plan, check.Name, check.Basis.AsEnumerable())),
            .. RequiredTest.All.Select(test => (Means.Calendar, $"test.{test.Name}", test.Basis)),
        ];
        return [.. Defects.Table.Split('\n').Select(line => line.Split('|', StringSplitOptions.TrimEntries)).Select(cells =>
        {
            var citation = Rule.ParseBasis(cells[0]);
            var citing = sources.Where(source => source.Basis.Contains(citation)).ToList();
            var symptom = cells.Length > 2 ? Rule.All.First(rule => rule.Name == cells[2]) : null;
            var how = citing is [var first, ..] ? first.How : Means.Field;
            return new Coverage(citation, cells[1], how, [.. citing.Select(source => source.Name)], symptom);
        })];
    }
}
