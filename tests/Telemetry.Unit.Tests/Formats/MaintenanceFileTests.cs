using System.Text;
using Telemetry.Formats;
using Telemetry.Formats.Maintenance;
using Telemetry.Formats.Territories;

namespace Telemetry.Tests;

public sealed class MaintenanceFileTests : IDisposable
{
    private const string Header = "territory,site,subject,start,end,reason";
    private const string Hour = "2026-03-02T12:00Z,2026-03-02T13:00Z";

    private readonly Scratch _scratch = new();
    private readonly Heard _log = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData($"{Header}|prairie,W1,1T,{Hour},\"Bonds, west end\"", "prairie/W1/1T 03-02T12:00 03-02T13:00 Bonds, west end")]
    [InlineData($"{Header}|prairie,,,{Hour},", "prairie// 03-02T12:00 03-02T13:00 ")]
    [InlineData("End;Start;Site;Territory||2026-03-02 07:00;2026-03-02 06:00;W1;prairie", "prairie/W1/ 03-02T12:00 03-02T13:00 ")]
    [InlineData($"Week 10|{Header}|harbor,XING,,3/14/2026 10:00 PM,3/15/2026 2:00 AM,", "harbor/XING/ 03-15T02:00 03-15T06:00 ")]
    [InlineData($"{Header}|Prairie,w1,1.0,{Hour},", "prairie/W1/1 03-02T12:00 03-02T13:00 ")]
    public void A_window_is_read_as_people_write_it_with_local_times_in_the_zone_of_its_territory(string text, string expected) =>
        Assert.Equal(expected, Describe(Assert.Single(Read(text))));

    [Theory]
    [InlineData($"prarie,W1,,{Hour},", "There is no territory 'prarie'. Did you mean 'prairie'?")]
    [InlineData($",W1,,{Hour},", "The territory is missing. Use one of: harbor, prairie.")]
    [InlineData($"harbor,XNG,,{Hour},", "harbor has no site 'XNG'. Did you mean 'XING'?")]
    [InlineData($"prairie,W1,2WC,{Hour},", "W1 has no element '2WC'. Did you mean '2WA'?")]
    [InlineData($"prairie,,1T,{Hour},", "The subject '1T' has no site. Name its site")]
    [InlineData("prairie,W1,,2026-03-02 22:00,2026-03-02 02:00,", "The end '2026-03-02 02:00' is not after the start")]
    [InlineData("prairie,W1,,2026-03-02 22:00,,", "The end is missing. Write a date and a time of day")]
    [InlineData("prairie,W1,,2026-03-02,2026-03-03 02:00,", "The start '2026-03-02' is not a time. Write")]
    [InlineData("prairie,W1,,46083,2026-03-03 02:00,", "The start '46083' is not a time between 1971 and 2199.")]
    [InlineData("prairie,W1,,2026-03-08 02:30,2026-03-08 04:00,", "The start '2026-03-08 02:30' never occurred in America/Chicago")]
    [InlineData("prairie,W1,,2026-11-01 01:30,2026-11-01 04:00,", "The start '2026-11-01 01:30' occurred twice in America/Chicago")]
    [InlineData($"prairie,W1,,{Hour},Bonds, west end", "The line does not fit the header.")]
    public void A_bad_line_refuses_the_file_with_its_number_and_a_remedy(string line, string expected)
    {
        var refusal = Assert.Throws<SigtelException>(() => Read($"{Header}|prairie,W1,,{Hour},|{line}"));

        Assert.StartsWith($"The maintenance file has 1 error:\n{_scratch["work.csv"]}:3: {expected}", refusal.Message);
    }

    [Fact]
    public void What_the_file_leaves_in_doubt_is_settled_by_the_options_of_logs()
    {
        const string Text = $"{Header}|prairie,W1,,1/11/2026 1:30,1/11/2026 4:00,";

        Assert.Contains("--date-order", Assert.Throws<SigtelException>(() => Read(Text)).Message);
        var options = new ReadingOptions { DateOrder = DateOrder.Dmy, RepeatedHour = RepeatedHour.Second };
        Assert.Equal("prairie/W1/ 11-01T07:30 11-01T10:00 ", Describe(Read(Text, options)[0]));
        Assert.Empty(_log.Warnings);
    }

    [Theory]
    [InlineData("Europe/Berlin", "11:00", 0)]
    [InlineData(null, "12:00", 1)]
    public void Where_the_territory_has_no_zone_the_commands_applies_or_else_utc_with_a_warning(string? zone, string start, int warnings)
    {
        var railroad = TerritoryFiles.Load(_scratch.Write("t.yaml", "territory: t\nsites: [{id: A, kind: automatic-block}]")).OrThrow();
        var path = _scratch.Write("work.csv", $"{Header}\nt,A,,2026-03-02 12:00,2026-03-02 13:00,");

        Assert.StartsWith($"t/A/ 03-02T{start}", Describe(MaintenanceFile.Read(path, railroad, zone, new ReadingOptions(), _log)[0]));
        Assert.Equal(warnings, _log.Warnings.Count);
    }

    [Fact]
    public void A_window_of_over_a_week_is_kept_with_a_warning()
    {
        Assert.Single(Read($"{Header}|prairie,W1,,2026-03-02T12:00Z,2027-03-02T13:00Z,"));
        Assert.EndsWith("work.csv:2: this window lasts 365 days. Check its dates.", Assert.Single(_log.Warnings));
    }

    private static string Describe(PlannedWork work)
    {
        var (territory, site, subject, start, end) = work.Window;
        return $"{territory}/{site}/{subject} {Times.Iso(start)[5..16]} {Times.Iso(end)[5..16]} {work.Reason}";
    }

    /// <summary>Bars part the lines. It is saved as Excel saves Unicode text.</summary>
    private List<PlannedWork> Read(string text, ReadingOptions? options = null) => MaintenanceFile.Read(
        _scratch.Write("work.csv", Encoding.Unicode.GetBytes($"\uFEFF{text.Replace("|", "\r\n")}")),
        TerritoryFiles.Load(Repo.Territories).OrThrow(), "Asia/Tokyo", options ?? new ReadingOptions(), _log);
}
