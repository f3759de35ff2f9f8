using Telemetry.Model.Regulation;

namespace Telemetry.Tests;

public sealed class CoverageTests
{
    [Fact]
    public void Each_defect_code_has_one_row_that_says_how_it_comes_to_light()
    {
        var rows = Sigtel.Run("rules", "--coverage", "--format", "jsonl").Expect(0).Rows
            .ToDictionary(row => row.GetProperty("code").GetString()!,
                row => (How: $"{row.GetProperty("how")}", Rule: $"{row.GetProperty("rule")}"));

        Assert.Equal(233, rows.Keys.Count(code => code.StartsWith("236-", StringComparison.Ordinal)));
        Assert.Equal(Coverage.All.Select(row => (row.Code, row.How.Word())), rows.Select(row => (row.Key, row.Value.How)));
        Assert.Equal(("telemetry", "route-release.early"), rows["236-0309-02"]);
        Assert.Equal(("plan", "plan.track-circuit"), rows["236.55"]);
        Assert.Equal(("calendar", "test.periodic"), rows["236-0588-01"]);
        Assert.Equal(("field", ""), rows["236-0555-01"]);
    }

    [Fact]
    public void The_reference_in_the_docs_is_what_the_command_writes() =>
        Assert.Equal(File.ReadAllText(Repo.At("docs/reference.md")), Sigtel.Run("rules", "--reference").Expect(0).Output);
}
