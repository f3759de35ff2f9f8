using Telemetry.Formats;
using Telemetry.Formats.Territories;
using Telemetry.Formats.Timestamps;

namespace Telemetry.Tests;

/// <summary>Where a file could mean two things, the user is told, and told the option that settles it.</summary>
public sealed class DoubtTests
{
    private static readonly Railroad Prairie = Scenario.Territories();

    [Theory]
    [InlineData("03/02/2026", "'03/02/2026 12:00:00Z' may have its month or its day first; give --date-order")]
    [InlineData("03/13/2026 13/03/2026", "has its month first, but '13/03/2026 12:00:00Z' its day; give --date-order")]
    public void Dates_that_do_not_show_their_order_are_refused(string dates, string message) =>
        Assert.Contains(message, Assert.Throws<SigtelException>(() => Read(Dated(dates))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("03/02/2026", "Mdy", "2026-03-02", null)]
    [InlineData("03/02/2026", "Dmy", "2026-02-03", null)]
    [InlineData("26/03/02", "Ymd", "2026-03-02", null)]
    [InlineData("03/03/2026", null, "2026-03-03", null)]
    [InlineData("26/03/02", null, "2002-03-26", "give --date-order ymd")]
    [InlineData("03.02.2026", null, "2026-02-03", "read day first, as dates with dots usually are. If not, give --date-order")]
    [InlineData("03/02/2026 03/13/2026", null, "2026-03-02", "read month first, as '03/13/2026 12:00:00Z' in it must be")]
    public void Otherwise_the_option_or_the_file_settles_them(string dates, string? option, string first, string? warning)
    {
        var heard = Read(Dated(dates), new() { DateOrder = option is null ? null : Enum.Parse<DateOrder>(option) });

        Assert.StartsWith(first, heard.EventLines[0], StringComparison.Ordinal);
        AssertWarned(heard, warning);
    }

    [Fact]
    public void The_date_that_settles_it_may_be_far_down_or_in_another_file_with_the_same_header()
    {
        var far = Read(Dated(string.Join(' ', Enumerable.Repeat("01/03/2026", 5000).Append("13/03/2026"))));
        var beside = Saved.Read(Prairie, null, ("a", Saved.Utf8(Dated("01/03/2026"))), ("b", Saved.Utf8(Dated("13/03/2026"))));

        Assert.All([far, beside], heard => Assert.StartsWith("2026-03-01", heard.EventLines[0], StringComparison.Ordinal));
        AssertWarned(beside, "b must be. If not, give --date-order");
    }

    [Fact]
    public void A_date_that_could_be_either_among_iso_ones_is_rejected()
    {
        var heard = Read(Dated(string.Join(' ', Enumerable.Repeat("2026-03-01", 5000).Append("01/03/2026"))));

        Assert.Contains("give --date-order", Assert.Single(heard.Rejections).Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("12:00:01 AM", "00:00:01.000")]
    [InlineData("12:00:01 p.m.", "12:00:01.000")]
    [InlineData("1:02:03,5pm", "13:02:03.500")]
    [InlineData("01:02:03:250", "01:02:03.250")]
    [InlineData("01:02:03 EST", "06:02:03.000")]
    [InlineData("01:02:03 GMT-0530", "06:32:03.000")]
    [InlineData("13:02:03 PM", null)]
    [InlineData("01:02:03:25", null)]
    [InlineData("01:02:03 BST", null)]
    [InlineData("02:03.5", null)]
    public void A_time_of_day_is_read_exactly_or_not_at_all(string clock, string? expected) => Assert.Equal(
        expected, SpelledTime.Parse(Saved.Utf8($"2nd Mar. 2026 {clock}"))?.In(DateOrder.Mdy) is { } time ? Times.Iso(time)[11..^1] : null);

    [Theory]
    [InlineData("W1 00:50,W1 01:10,W1 01:50,W1 01:05,W1 02:00", null, "05:50 06:10 06:50 07:05 08:00", null)]
    [InlineData("W1 01:50,W1 01:05,E1 01:30", null, "06:50 07:05 07:30", null)]
    [InlineData("W1 01:05 3,W1 01:10 1,W1 01:50 2,W1 01:55 4", null, "07:05 06:10 06:50 07:55", null)]
    [InlineData("W1 01:10,W1 01:50,E1 01:05", null, "06:10 06:50 06:05", "Give --repeated-hour first or second")]
    [InlineData("W1 01:10,W1 01:50", "Second", "07:10 07:50", null)]
    [InlineData("W1 01:50,W1 01:05", "Second", "06:50 07:05", null)]
    public void The_repeated_hour_is_settled_by_order_or_seq_or_else_the_option(
        string lines, string? option, string expected, string? warning)
    {
        var log = Simulated.File(lines.Split(',').Select(line => line.Split(' '))
            .Select(f => $"2026-11-01T{f[1]},{f[0]},X,1,{f.ElementAtOrDefault(2)}"));

        var heard = Read(log, new() { RepeatedHour = option is null ? null : Enum.Parse<RepeatedHour>(option) });

        Assert.Equal(expected.Split(' '), heard.EventLines.Select(line => line[11..16]));
        AssertWarned(heard, warning);
    }

    [Theory]
    [InlineData("61,5", null, "61.5", null)]
    [InlineData("1,234", null, "1.234", "give --decimal-mark point")]
    [InlineData("1,234", "Point", "1234", null)]
    [InlineData("1,234", "Comma", "1.234", null)]
    [InlineData("a,b", null, "a,b", null)]
    [InlineData("éééééééééééééééééééééé,5", null, "éééééééééééééééééééééé,5", null)]
    public void A_comma_in_a_number_is_a_decimal_mark(string text, string? option, string expected, string? warning)
    {
        var heard = Read(
            $"time;unit;point;value\n2026-03-02T12:00:00Z;ATC71;SPEED;{text}",
            new() { DecimalMark = option is null ? null : Enum.Parse<DecimalMark>(option) });

        Assert.Equal(expected, Assert.Single(heard.Events).Value.ToText(heard.Names));
        AssertWarned(heard, warning);
    }

    [Theory]
    [InlineData(1252, null, "Cañon", "give --encoding")]
    [InlineData(1251, "windows-1251", "Мост", null)]
    [InlineData(932, "cp932", "表ポ", null)]
    public void A_code_page_is_the_one_given_or_else_windows_1252(int page, string? option, string unit, string? warning)
    {
        var log = Saved.InCodePage(page, $"time|unit|point|value\n2026-03-02T12:00:00Z|{unit}|X|1");

        var heard = Saved.Read(Prairie, new() { Encoding = option is null ? null : CodePages.Named(option) }, ("log", log));

        Assert.Equal(unit, heard.Names[Assert.Single(heard.Events).Unit]);
        AssertWarned(heard, warning);
    }

    [Fact]
    public void A_locomotives_download_needs_its_unit_and_loses_only_its_bad_cells()
    {
        const string Log = "Date,Time,Speed (mph),Cab,Signal\n03/13/2026,06:00:00,61.5,clear,\n03/13/2026,06:00:01,60,\u0007,W1/2E\n";

        var refusal = Assert.Throws<SigtelException>(() => Read(Log));
        var heard = Read(Log, new() { Unit = "ATC71" });

        Assert.Contains("give --unit NAME", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(
            ["00.000Z,ATC71,SPEED,61.5,", "00.000Z,ATC71,CAB,clear,", "01.000Z,ATC71,SPEED,60,", "01.000Z,ATC71,SIGNAL,W1/2E,"],
            heard.EventLines.Select(line => line[17..]));
        Assert.Equal(3, Assert.Single(heard.Rejections).Line);
    }

    [Fact]
    public void Headings_that_are_not_known_can_be_named()
    {
        var columns = new Dictionary<Column, string> { [Column.Time] = "zeit", [Column.Point] = "Eingang", [Column.Value] = "Unit" };

        var heard = Read("Zeit,Location,Eingang,Unit\n2026-03-02T12:00:00Z,W1,1TR,0", new() { Columns = columns });

        Assert.Equal(["2026-03-02T12:00:00.000Z,W1,1TR,0,"], heard.EventLines);
    }

    [Theory]
    [InlineData("3/13/2026 12:01,W1,1TR,0,", "1TR", "have no seconds")]
    [InlineData("2026-03-02T12:00:00Z,W1,1tr,0,", "1TR", "such as W1/1TR for W1/1tr")]
    [InlineData("2026-03-02T12:00:00Z,W1,1tr,0,\n2026-03-02T12:00:00Z,W1,1TR,1,", "1tr", null)]
    public void What_is_mended_or_suspect_is_told(string lines, string point, string? warning)
    {
        var heard = Read(Simulated.File([lines]));

        Assert.Equal(point, heard.Names[heard.Events[0].Point]);
        AssertWarned(heard, warning);
    }

    [Theory]
    [InlineData("{0}\n{1}\n2026-03-02T12:0", 3)]
    [InlineData("{0}\n{1}\n2026-03-02T12:00:00Z,Total,1TR", 3)]
    [InlineData("{0}\nnoon,W1,1TR,0,1\n{1}", 2)]
    [InlineData("{0}\n{1}\nEnd,W1,1TR,0,1", 3)]
    [InlineData("{1}\n{0}\n{1}", 1)]
    [InlineData("{0}\n2026-03-02T12:00:00Z,\"W1,1TR,0,1\n{1}", 2)]
    public void A_damaged_event_is_never_taken_for_a_title_or_a_footer(string shape, long line)
    {
        var heard = Read(string.Format(null, shape, Simulated.Header, "2026-03-02T12:00:00Z,W1,1TR,0,1"));

        Assert.Single(heard.Events);
        Assert.Equal(line, Assert.Single(heard.Rejections).Line);
    }

    [Fact]
    public void A_no_break_space_that_breaks_a_territory_is_named() => Assert.StartsWith(
        "Line 2 has a no-break space",
        Assert.Single(TerritoryFiles.Parse(("t", "territory: t\nrailroad:\u00A0R\nsites: []")).Problems).Remedy,
        StringComparison.Ordinal);

    private static string Dated(string dates) => Simulated.File(dates.Split(' ').Select(date => $"{date} 12:00:00Z,W1,1TR,0,"));

    private static Heard Read(string log, ReadingOptions? options = null) => Saved.Read(Prairie, options, ("log", Saved.Utf8(log)));

    private static void AssertWarned(Heard heard, string? warning)
    {
        if (warning is null) Assert.Empty(heard.Warnings);
        else Assert.Contains(warning, Assert.Single(heard.Warnings), StringComparison.Ordinal);
    }
}
