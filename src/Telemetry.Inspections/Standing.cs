using System.Globalization;
using Telemetry.Formats.Inspections;
using Telemetry.Model.Regulation;

namespace Telemetry.Inspections;

/// <summary>Works out where one test stands on a day, from its records.</summary>
internal static class Standing
{
    private const int MostNotice = 30;

    /// <param name="records">All of one test of one piece of equipment, up to today.</param>
    /// <returns>Null for equipment that was retired.</returns>
    public static Inspection? Of(Inspection blank, IEnumerable<TestRecord> records, DateOnly today)
    {
        // Within a day, work comes before its test, and a failure before the retest that cleared it.
        List<TestRecord> history = [.. records.OrderBy(record => record.Date).ThenBy(record => RankWithinADay(record.Result))];
        if (history is [.., { Result: TestResult.Retired }]) return null;

        var test = blank.Test;
        var row = blank with { LastTest = history.FindLast(record => record.Result is TestResult.Pass or TestResult.Fail) };
        var sincePass = history[(history.FindLastIndex(record => record.Result == TestResult.Pass) + 1)..];
        if (row.LastTest is { Result: TestResult.Fail } failed)
        {
            return By(row, failed.Date, today) with
            {
                Status = InspectionStatus.Failed,
                Summary = $"It failed on {Iso(failed.Date)}, and no later test has passed.",
            };
        }

        if (sincePass.Find(record => WorkOf(record) is { } work && test.AfterWork.ContainsKey(work)) is { } done)
        {
            return By(row, done.Date, today) with
            {
                Citation = test.AfterWork[WorkOf(done)!.Value],
                Summary = $"It was {done.Result.Word()} on {Iso(done.Date)}, which calls for a test, and none has been made since.",
            };
        }

        // What needs no test on being installed starts its interval then.
        if ((sincePass.FindLast(record => record.Result == TestResult.Installed) ?? row.LastTest) is not { } start)
            return row with { Summary = $"No test is on record; one is required every {test.Interval}." };

        var what = start.Result == TestResult.Installed ? "Installed" : "Last tested";
        var ifUsed = test == RequiredTest.Daily || test == RequiredTest.Departure ? " in which it runs in equipped territory" : "";
        var who = start.Who.Length > 0 ? $" by {start.Who}" : "";
        return By(row, test.Interval.After(start.Date), today, Notice(test.Interval, start.Date)) with
        {
            Summary = $"{what} on {Iso(start.Date)}{who}; required every {test.Interval}{ifUsed}.",
        };
    }

    public static string Iso(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private static Inspection By(Inspection row, DateOnly due, DateOnly today, int notice = 0)
    {
        var left = due.DayNumber - today.DayNumber;
        var status = left < 0 ? InspectionStatus.Overdue : left <= notice ? InspectionStatus.Due : InspectionStatus.Current;
        return row with { Due = due, DaysLeft = left, Status = status };
    }

    /// <summary>A month's notice would leave a monthly test always due, so a short interval gets a quarter of itself.</summary>
    private static int Notice(Interval interval, DateOnly from) =>
        Math.Min(MostNotice, (interval.After(from).DayNumber - from.DayNumber) / 4);

    private static int RankWithinADay(TestResult result) =>
        result switch { TestResult.Retired => 0, TestResult.Fail => 2, TestResult.Pass => 3, _ => 1 };

    private static Work? WorkOf(TestRecord record) => Words.Parse<Work>(record.Result.Word());
}
