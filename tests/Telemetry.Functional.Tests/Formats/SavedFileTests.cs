using static Telemetry.Tests.Atcs;

namespace Telemetry.Tests;

public sealed class SavedFileTests
{
    [Fact]
    public void A_territory_may_be_in_a_code_page_and_in_any_letter_case()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("t.yaml", Saved.InCodePage(1252,
            "TERRITORY: Cañon\r\nTimeZone: america/chicago\r\nSites: [{ID: A, Kind: INTERLOCKING, Tracks: [{Id: 1T, Clear: NOT 1TK}]}]"));

        var run = Sigtel.Run("check", file).Expect(0);

        Assert.StartsWith("Cañon: ok.", run.Output, StringComparison.Ordinal);
        Assert.Contains("t.yaml:1: this line is not UTF-8, and is read as Windows-1252", run.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(126, 127, 0, "loss-of-shunt")]
    [InlineData(0, 0, 0, "loss-of-shunt")]
    [InlineData(33, 14, 34, "recorder.gap recorder.gap")]
    public void A_stale_atcs_frame_is_a_gap_and_no_loss_of_shunt(int first, int second, int third, string expected)
    {
        using var scratch = new Scratch();
        var log = scratch.Write("line.txt", Frame(0, first, "1TK") + Frame(2, second, "") + Frame(4, third, "1TK"));

        var rows = Sigtel.Run("analyze", log, "--format", "jsonl").Expect(0).Rows;

        Assert.Equal(expected, string.Join(' ', rows.Select(row => row.GetProperty("rule").GetString())));
    }
}
