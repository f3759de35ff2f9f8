using Telemetry.Model.Regulation;

namespace Telemetry.Tests;

public sealed class CoverageTableTests
{
    /// <summary>The other coverage tests list, code by code, an input that really raises it. No code may be claimed without one.</summary>
    [Fact]
    public void A_code_is_covered_by_the_first_means_that_is_shown_to_raise_it_and_otherwise_left_to_the_field()
    {
        static HashSet<Citation> Codes(IEnumerable<object[]> cases) => [.. cases.Select(row => Rule.ParseBasis((string)row[0]))];
        var (scenarios, edits) = (Codes(TelemetryCoverageTests.Scenarios), Codes(PlanCoverageTests.Edits));
        var records = Codes(CalendarCoverageTests.Intervals.Concat(CalendarCoverageTests.Work));

        Means Shown(Citation code) =>
            scenarios.Contains(code) ? Means.Telemetry
            : edits.Contains(code) ? Means.Plan
            : records.Contains(code) ? Means.Calendar
            : Means.Field;

        Assert.All(Coverage.All, row => Assert.Equal((row.Code, Shown(row.Citation)), (row.Code, row.How)));
        Assert.All(Coverage.All, row => Assert.Equal((row.Code, Shown(row.Citation) == Means.Field), (row.Code, row.Rules.Count == 0)));
    }

    [Fact]
    public void Every_code_that_anything_cites_is_a_row()
    {
        var cited = Rule.All.SelectMany(rule => rule.Basis).Concat(PlanCheck.All.SelectMany(check => check.Basis))
            .Concat(RequiredTest.All.SelectMany(test => test.Basis));

        Assert.Empty(cited.Where(citation => citation.DefectCode is not null).Except(Coverage.All.Select(row => row.Citation)));
        Assert.DoesNotContain(Coverage.All, row => row.Symptom is not null && row.How != Means.Field);
    }
}
