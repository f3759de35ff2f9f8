using Telemetry.Model.Regulation;

namespace Telemetry.Cli.Output;

/// <summary>Writes docs/reference.md from the same lists that the rules, checks and schedule cite from.</summary>
internal static class RuleReference
{
    private const string Opening = """
        # Rule reference

        `sigtel rules --reference` writes this page. [Rules](rules.md) defines the terms and gives each rule's exact conditions.
        A territory's `disable` turns off any rule or plan check.

        ## What telemetry cannot see

        sigtel knows only what is wired to a recorder and mapped in a territory. An absence of findings does not prove compliance.

        - Anything measured with a gauge or a meter: point gaps, lock rods, rail surface, insulation, shunting sensitivity.
        - A fault that the recorded relay shares. A point detector that passes a gap reports a closed switch.
        - What a crew sees or hears: a phantom aspect, an obscured signal, a faint alarm.
        - A protection that was never called on. A timer is measured only when a signal is taken away and the route then released.
        - Seals, reports, postings and authorities, such as a dispatcher's permission to pass a signal.
        - Where a train is within a block, so whether it had stopping distance.
        - Anything during a recorder's gap or silence.

        ## Patent notice

        US patent 8,996,208 concerns detecting trains lost from track circuit data, which sigtel does by following trains from track to
        track. The patent's claims and its status have not been checked. `disable: [train-lost, track.skipped, track.unreliable]` in a
        territory turns those findings off, but its trains are still followed for the other rules.
        """;

    public static void Write()
    {
        using var page = Lines.OpenText();
        void Section(string title, string lead, string header, IEnumerable<string[]> rows)
        {
            page.WriteLine($"\n## {title}\n\n{lead}\n\n| {header} |\n|{string.Concat(header.Split('|').Select(_ => "---|"))}");
            foreach (var row in rows) page.WriteLine($"| {string.Join(" | ", row)} |");
        }

        page.WriteLine(Opening);
        Section("Telemetry rules", "`analyze` and `serve` raise these. A reportable one is a candidate for a report under 49 CFR 233.7.",
            "rule | severity | reportable | subject | meaning | cites",
            Rule.All.Select(rule => new[]
            {
                $"`{rule.Name}`", rule.Severity.Word(), rule.Reportable ? "yes" : "no", rule.Subject, rule.Meaning, Cites(rule.Basis),
            }));
        Section("Plan checks", "`check` warns of these, from [the territory](territory.md#plan-checks) alone.", "check | meaning | cites",
            PlanCheck.All.Select(check => new[] { $"`{check.Name}`", check.Meaning, Cites(check.Basis) }));
        Section("Required tests", "`inspections` keeps [their calendar](inspections.md). Coverage names each as `test.NAME`.",
            "test | every | cites", RequiredTest.All.Select(test => new[] { $"`{test.Name}`", $"{test.Interval}", Cites(test.Basis) }));
        Section("Coverage", $"""
            Sections of subparts A and B, and every defect code in the FRA's technical manual for subparts C to F. The codes are
            {CoverageOutput.Tally}. `field` means that only a person on the ground can tell; where such a
            defect has a symptom, the rule that shows it is in parentheses. Subpart A's other sections have not been gone through.
            """, "code | defect | how | rule", Coverage.All.Select(row => new[]
        {
            row.Code, row.Title, row.How.Word(),
            row.Symptom is { } symptom ? $"(`{symptom.Name}`)" : string.Join(", ", row.Rules.Select(rule => $"`{rule}`")),
        }));
    }

    private static string Cites(IEnumerable<Citation> basis) =>
        string.Join(", ", basis.Select(citation => citation.DefectCode?["236-".Length..] ?? citation.Section)
            .Order(StringComparer.Ordinal));
}
