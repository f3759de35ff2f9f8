using System.Text;
using Telemetry.Formats.Territories;
using static Telemetry.Tests.Atcs;

namespace Telemetry.Tests;

public sealed class OtherLogTests
{
    [Fact]
    public void An_atcs_frame_is_a_snapshot_in_which_an_absent_name_is_zero()
    {
        var heard = Heard.Read(Encoding.Latin1.GetBytes(
            Frame(0, 7, "NWK") + Frame(1, 90, "EGZ", "9.2.1 CODELINE_CONTROL_MSG") + Frame(2, 8, "NWK,1TK") + Frame(3, 9, "")));

        Assert.Equal(
            ["00 1TK,0,7", "00 NWK,1,7", "02 1TK,1,8", "02 NWK,1,8", "03 1TK,0,9", "03 NWK,0,9"],
            heard.EventLines.Select(line => line[17..].Replace(".000Z,71250010010202,", " ", StringComparison.Ordinal)));
        Assert.Contains(heard.Warnings, warning => warning.Contains("skipped 1 frame", StringComparison.Ordinal));
    }

    [Fact]
    public void An_atcs_frame_that_is_cut_short_is_rejected_not_read_as_zeros()
    {
        var whole = Frame(0, 7, "NWK,1TK");

        var heard = Heard.Read(whole + whole[..(whole.IndexOf(",1TK", StringComparison.Ordinal))]);

        Assert.Equal(2, heard.Events.Count);
        Assert.Equal(
            (whole.Count(letter => letter == '\n') + 1, "the frame is cut short: it has no Replay= line"), Assert.Single(heard.Rejections));
    }

    [Theory]
    [InlineData("23:59:59.994 00:00:00.570 12:59:48.000", "04-01T22:59:59.994 04-01T23:00:00.570 04-02T11:59:48.000")]
    [InlineData("22:00:00.000 05:00:00.000", "04-02T21:00:00.000 04-03T04:00:00.000")]
    [InlineData("01:00:00.000 14:00:00.000", "04-02T00:00:00.000 04-02T13:00:00.000")]
    [InlineData("12:00:00.000 23:59:59.000 00:00:00.100 23:59:59.900",
        "04-02T11:00:00.000 04-02T22:59:59.000 04-02T23:00:00.100 04-02T22:59:59.900")]
    public void A_patterned_log_takes_its_date_from_its_name_and_counts_midnights(string times, string expected)
    {
        var railroad = Patterned("""file: '(?<unit>\w+)\.(?<date>[\d-]+)\.log', line: '^(?<time>\S+) in (?<point>\S+) is (?<value>\d)'""");

        var heard =
            Heard.Read(string.Concat(times.Split(' ').Select(time => $"{time} in 0.2 is 1\r\nother\r\n")), railroad, "J.2022-04-02.log");

        Assert.Equal(expected.Split(' ').Select(time => $"2022-{time}Z,J,0.2,1,"), heard.EventLines);
        Assert.Contains(heard.Warnings, warning => warning.Contains($"skipped {heard.Events.Count} lines", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("MM/dd/yy h:mm:ss tt")]
    [InlineData("%m/%d/%y %I:%M:%S %p")]
    public void A_patterned_log_can_spell_its_times_its_own_way(string format)
    {
        var railroad = Patterned(
            $"""file: txt$, line: '^(?<date>\S+) (?<time>\S+ .M) (?<point>\S+) (?<value>\w+) #(?<seq>\d+)', time_format: '{format}'""");

        var heard = Heard.Read("01/02/26 01:05:00 PM 1TR UP #4\n13/02/26 01:05:00 PM 1TR UP #5\n", railroad, "a.txt");

        Assert.Equal(["2026-01-02T13:05:00.000Z,J,1TR,1,4"], heard.EventLines);
        Assert.Equal(2, Assert.Single(heard.Rejections).Line);
    }

    private static Railroad Patterned(string log) =>
        TerritoryFiles.Parse(("t", $"{{territory: t, timezone: Europe/London, sites: [{{id: J, kind: interlocking}}], logs: [{{{log}}}]}}"))
            .OrThrow();
}
