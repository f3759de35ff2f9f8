using System.Globalization;
using Telemetry.Formats;
using Telemetry.Inspections;

namespace Telemetry.Tests;

/// <summary>The inspection schedule for a few test records.</summary>
internal sealed record Scheduled(IReadOnlyList<Inspection> Rows, Heard Log)
{
    public const string Header = "place,equipment,test,date,result,who";

    public Inspection Only => Assert.Single(Rows);

    public static DateOnly Day(string date) => DateOnly.Parse(date, CultureInfo.InvariantCulture);

    public static Task<Scheduled> OfAsync(DateOnly today, params string[] records) =>
        OfFileAsync(today, string.Join('\n', records.Prepend(Header)));

    public static async Task<Scheduled> OfFileAsync(DateOnly today, string file, Railroad? railroad = null, DateOrder? order = null)
    {
        using var scratch = new Scratch();
        var log = new Heard();
        var schedule = await InspectionSchedule.LoadAsync(
            railroad ?? new Railroad([]), scratch.Write("records.csv", file), store: null, today, log, order, CancellationToken.None);
        Assert.Equal(log.Rejections.Count, schedule.Rejected);
        return new Scheduled(schedule.Rows, log);
    }
}
