using System.CommandLine;
using Telemetry.Cli.Arguments;
using Telemetry.Cli.Output;
using Telemetry.Formats;
using Telemetry.Inspections;

namespace Telemetry.Cli.Commands;

internal static class InspectionsCommand
{
    private static readonly Argument<string> Records =
        new("RECORDS") { Description = "A CSV of test records, with the columns place, equipment, test, date, result and who." };

    private static readonly Option<string> Today =
        Settings.Option("--today", "DATE", "The day to reckon from. The default is today, in UTC.");
    private static readonly Option<string> Format = Settings.Option<OutputFormat>("--format", "How to print them. The default is a table.");

    public static Command Create() => Settings.Run(
        new Command("inspections", "List the tests that are due and overdue.")
        {
            Records, CommonOptions.Territory, CommonOptions.Store, Today, LogOptions.Dates, Format,
        },
        RunAsync);

    private static async Task<ExitStatus> RunAsync(Settings settings, CancellationToken cancel)
    {
        var (format, order) = (settings.Choice<OutputFormat>(Format) ?? default, settings.Choice<DateOrder>(LogOptions.Dates));
        var now = settings.Time(Today) is { } given ? DateTimeOffset.FromUnixTimeMilliseconds(given) : TimeProvider.System.GetUtcNow();
        var hasStore = settings.Text(CommonOptions.Store) is not null;
        if (hasStore && settings.Text(CommonOptions.Territory) is null)
            throw new SigtelException("--store needs --territory, which says what each timer and lock is.");
        var railroad = settings.Text(CommonOptions.Territory) is null ? new Railroad([]) : CommonOptions.ReadRailroad(settings);
        using var store = hasStore ? await CommonOptions.OpenStoreAsync(settings, create: false, cancel) : null;

        var schedule = await InspectionSchedule.LoadAsync(
            railroad, settings.Get(Records), store, DateOnly.FromDateTime(now.UtcDateTime), Messages.ReadingLog, order, cancel);

        InspectionOutput.Write(format, schedule.Rows);
        var counts = schedule.Rows.CountBy(row => row.Status).Select(count => $"{count.Value} {count.Key.Word()}").DefaultIfEmpty("none");
        Messages.Say($"Tests: {string.Join(", ", counts)}; {Words.Counted(schedule.Rejected, "line")} rejected."
            + (hasStore ? " What telemetry saw is supporting evidence, and does not replace a test." : ""));
        return schedule.Rejected > 0 ? ExitStatus.LinesRejected : ExitStatus.Done;
    }
}
