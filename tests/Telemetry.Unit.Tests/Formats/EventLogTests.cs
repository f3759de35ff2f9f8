using System.Text;
using Telemetry.Formats.Events;

namespace Telemetry.Tests;

public sealed class EventLogTests
{
    private const string Header = "time,unit,point,value,seq\n";
    private const string Line = "2026-03-02T12:01:00.000Z,W1,1TR,0,31";

    [Theory]
    [InlineData("seq,value,point,unit,time\n31,0,1TR,W1,2026-03-02T12:01:00.000Z")]
    [InlineData("\uFEFF Time ;UNIT;Point;Value;Seq\r\n2026-03-02T06:01:00-06:00; W1 ;1TR;dropped;31\r\n;;;;\r\n")]
    [InlineData("time\tunit\tpoint\tvalue\tseq\r1772452860000\tW1\t1TR\tOFF\t31\r")]
    [InlineData("\n\"time\",\"unit\",\"point\",\"value\",\"seq\"\n\n\"20260302T120100Z\",\"W1\",\"1TR\",\"0\",\"31\",,\n\uFEFF" + Header)]
    [InlineData("time,note,unit,point,value,seq\n2026-03-02 12:01:00.0009+0000,\"a, \"\"b\"\"\",W1,1TR,0.0,31.0")]
    [InlineData("""{"time":1772452860000,"unit":"W\u0031","point":"1TR","value":false,"seq":31,"territory":null,"more":[{}]}""")]
    public void The_same_event_can_be_spelled_many_ways(string log)
    {
        var heard = Heard.Read(log);

        Assert.Equal([Line], heard.EventLines);
        Assert.Empty(heard.Rejections);
    }

    [Fact]
    public void Utf16_is_read_in_both_byte_orders()
    {
        foreach (var encoding in new[] { Encoding.Unicode, Encoding.BigEndianUnicode })
            Assert.Equal([Line], Heard.Read([.. encoding.Preamble, .. encoding.GetBytes(Header + Line)]).EventLines);
    }

    [Theory]
    [InlineData("03/02/2026 12:0,W1,1TR,0,1", "time '03/02/2026 12:0' is neither ISO 8601")]
    [InlineData("46083.25,W1,1TR,0,1", "a spreadsheet's count of days")]
    [InlineData("2300-01-01T00:00:00Z,W1,1TR,0,1", "not between 1970 and 2199")]
    [InlineData("2026-03-08T02:30:00,W1,1TR,0,1", "never occurred in America/Chicago")]
    [InlineData("2026-03-02T12:01:00Z,,1TR,0,1", "unit is missing")]
    [InlineData("2026-03-02T12:01:00Z,W1,1TR,,1", "value is missing")]
    [InlineData("2026-03-02T12:01:00Z,W1,1TR,maybe,1", "value 'maybe' is neither 1 nor 0")]
    [InlineData("2026-03-02T12:01:00Z,W1,1TR,2,1", "value '2' is neither 1 nor 0")]
    [InlineData("2026-03-02T12:01:00Z,W1,1TR,0,-1", "seq '-1'")]
    [InlineData("2026-03-02T12:01:00Z,W1,\u001b[2J,0,1", "point '\uFFFD[2J' holds a control character")]
    [InlineData("2026-03-02T12:01:00Z,W1", "has 2 fields, not 5")]
    [InlineData("2026-03-02T12:01:00Z,W1,SPEED,61,5,1", "has 6 fields, not 5")]
    [InlineData("2026-03-02T12:01:00Z,\"W1,1TR,0,1", "quoted field is not closed")]
    public void A_bad_line_is_rejected_with_its_number_and_reason_and_the_rest_is_read(string line, string reason)
    {
        var heard = Heard.Read($"{Header}{Line}\n{line}\n{Line}\n", Scenario.Territories());

        Assert.Equal([Line, Line], heard.EventLines);
        Assert.Equal(3, Assert.Single(heard.Rejections).Line);
        Assert.Contains(reason, heard.Rejections[0].Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(70_000)]
    [InlineData(3_000_000)]
    public void A_line_past_the_limit_is_rejected_once(int length)
    {
        var heard = Heard.Read($"{Header}{Line}\n{new string('x', length)}\n{Line}\nbad");

        Assert.Equal([Line, Line], heard.EventLines);
        Assert.Equal([(3, Refusals.LineTooLong), (5, "the line has 1 field, not 5")], heard.Rejections);
    }

    [Fact]
    [Trait("Speed", "slow")]
    public void Past_the_limit_of_distinct_names_new_ones_are_refused_and_known_ones_still_read()
    {
        var flood = Enumerable.Range(0, Limits.DistinctNames / 2).Select(number => $"1772452860000,U{number},P{number},1,\n");

        var heard = Heard.Read($"{Header}{Line}\n{string.Concat(flood)}{Line}");

        Assert.Contains("is past the limit of 2000000 distinct names", Assert.Single(heard.Rejections).Reason, StringComparison.Ordinal);
        Assert.Equal(heard.Events[0] with { Delivery = 0 }, heard.Events[^1] with { Delivery = 0 });
    }

    [Theory]
    [InlineData("time,unit,wire,value\n1,W1,1TR,0", "its header has no 'point' column")]
    [InlineData("time,unit,point,value,value\n1,W1,1TR,0,1", "two 'value' columns")]
    [InlineData(Line, "not CSV with the header")]
    [InlineData("PK\u0003\u0004", "damaged or cut short")]
    [InlineData("BZh91AY", "packed in a way other than gzip")]
    [InlineData("Time,Speed,Speed\n2026-03-02 12:00:00,1,2", "two 'Speed' columns")]
    [InlineData("Time,Speed,Cab\n12:00:00,1,clear", "no row with a date and time follows")]
    [InlineData("Time,Speed,Cab\n", "no row with a date and time follows")]
    public void A_file_in_no_known_format_is_refused_with_the_cause(string log, string cause) =>
        Assert.Contains(cause, Assert.Throws<SigtelException>(() => Heard.Read(log)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_local_time_is_in_the_zone_of_its_units_territory_or_else_the_one_given()
    {
        var log =
            $"{Header}2026-07-01 12:00,W1,X,1,\n2026-07-01 12:00,DRAW,X,1,\n2026-01-01 12:00,DRAW,X,1,\n2026-07-01 12:00,OTHER,X,1,\n";

        var (zoned, unzoned) =
            (Heard.Read(log, Scenario.Territories(), timeZone: "Europe/London"), Heard.Read(log, Scenario.Territories()));

        Assert.Equal(["17:00", "16:00", "17:00", "11:00"], zoned.EventLines.Select(line => line[11..16]));
        Assert.Empty(zoned.Warnings);
        Assert.Equal("12:00", unzoned.EventLines[3][11..16]);
        Assert.Contains("read as UTC", Assert.Single(unzoned.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("W1", "", "prairie")]
    [InlineData("W1", "harbor", "prairie")]
    [InlineData("ATC71", "", "harbor")]
    [InlineData("ATC71", "prairie", "prairie")]
    [InlineData("ATC71", "nowhere", "")]
    [InlineData("OTHER", "", "")]
    public void An_event_belongs_where_its_unit_is_listed_or_its_locomotive_is_running(string unit, string running, string expected)
    {
        var heard = Heard.Read($"time,unit,point,value,territory\n1772452860000,{unit},X,1,{running}", Scenario.Territories());

        Assert.Equal(expected, heard.Names[Assert.Single(heard.Events).Territory]);
    }
}
