using Telemetry.Formats;
using Telemetry.Formats.Inspections;
using Telemetry.Model.Regulation;

namespace Telemetry.Tests;

public sealed class TestRecordTests
{
    private static readonly DateOnly Today = Scheduled.Day("2026-12-31");

    [Theory]
    [InlineData("\uFEFFPlace,Equipment,Test,Date,Result,Who\r\nW1,2E,time-locking,2026-03-04,pass,x\r\n")]
    [InlineData("Signal tests, 2026\n\nresult;date;notes;test;equipment;place\n;;;;;\n OK ;2026/3/4;a,b;Time Locking Test;2E;W1")]
    [InlineData("place\tequipment\ttest\tdate\tresult\twho\rW1\t2E\t49 CFR \u00A7 236.378\t4 Mar 2026\tPassed\tx")]
    [InlineData("place,equipment,test,date,result,who\n\"W1\",2E,236-0378-02,\"March 4, 2026\",pass,\"two\nlines\"\n")]
    [InlineData("place,equipment,test,date,result,who\nW1,2E,236.378 time locking,2026-03-04T23:10:00-06:00,pass")]
    [InlineData("place,equipment,test,date,result,who\nW1,2E,time_locking,3/4/2026 0:00,pass,\nW1,2E,time_locking,1/13/2026,pass,")]
    [InlineData("place,equipment,test,date,result,who\nW1,2E,time_locking,04.03.2026,pass,\nW1,2E,time_locking,13.01.2026,pass,")]
    public async Task Records_are_read_as_people_write_them(string file)
    {
        var schedule = await Scheduled.OfFileAsync(Today, file);

        Assert.Empty(schedule.Log.Rejections);
        var row = schedule.Only;
        Assert.Equal(("W1", "2E", "time-locking", new DateOnly(2026, 3, 4)), (row.Place, row.Equipment, row.Test.Name, row.LastTest!.Date));
    }

    [Theory]
    [InlineData("W1,2E,timer,03/04/2026,pass,", "could have its month or its day first")]
    [InlineData("W1,2E,timer,2026-02-30,pass,", "'2026-02-30' is not a date")]
    [InlineData("W1,2E,timer,46085,pass,", "'46085' is not a date")]
    [InlineData("W1,2E,time-loking,2026-03-04,pass,", "Did you mean 'time-locking'?")]
    [InlineData("W1,2E,236.108,2026-03-04,pass,", "there is no test '236.108'")]
    [InlineData("W1,2E,timer,2026-03-04,maybe,", "the result 'maybe' is not one of pass, fail")]
    [InlineData("W1,,timer,2026-03-04,pass,", "equipment is missing")]
    [InlineData("W1,2E,timer,2026-03-04,pass,one,two", "more fields than the header")]
    [InlineData("W1,\"2E,timer,2026-03-04,pass,", "a quote is not closed")]
    public async Task A_bad_line_is_rejected_with_its_reason_and_the_rest_are_read(string line, string reason)
    {
        var schedule = await Scheduled.OfAsync(Today, line, "E1,2W,timer,2026-03-04,pass,");

        Assert.Equal("E1", schedule.Only.Place);
        Assert.Equal(2, Assert.Single(schedule.Log.Rejections).Line);
        Assert.Contains(reason, schedule.Log.Rejections[0].Reason, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_date_that_could_go_either_way_follows_the_order_given()
    {
        var schedule = await Scheduled.OfFileAsync(Today, $"{Scheduled.Header}\nA,1,timer,03/04/26,pass,", order: DateOrder.Dmy);

        Assert.Equal(new DateOnly(2026, 4, 3), schedule.Only.LastTest!.Date);
    }

    [Fact]
    public async Task A_section_of_several_tests_is_read_as_its_most_frequent_with_a_warning()
    {
        var schedule = await Scheduled.OfAsync(Today, "A,1,236.383,2026-01-01,pass,");

        Assert.Equal(RequiredTest.ValveLock, schedule.Only.Test);
        Assert.Contains("The others are valve, valve-magnet.", Assert.Single(schedule.Log.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_in_a_windows_code_page_is_read_with_one_warning()
    {
        using var scratch = new Scratch();
        var (log, text) = (new Heard(), $"{Scheduled.Header}\nCañon,1,timer,2026-03-04,pass,\nCañon,2,timer,2026-03-04,pass,");

        var file = TestRecordFile.Read(scratch.Write("r.csv", System.Text.Encoding.Latin1.GetBytes(text)), order: null, log);

        Assert.Equal(["Cañon", "Cañon"], file.Records.Select(record => record.Place));
        Assert.Contains("r.csv:2: this line is not UTF-8", Assert.Single(log.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_missing_column_stops_the_run_and_is_named()
    {
        var error = await Assert.ThrowsAsync<SigtelException>(() => Scheduled.OfFileAsync(Today, "place,equipment,test,result\n"));

        Assert.Contains("no header with a 'date' column", error.Message, StringComparison.Ordinal);
    }
}
