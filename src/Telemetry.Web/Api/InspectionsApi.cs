using Telemetry.Formats;
using Telemetry.Inspections;
using Telemetry.Model.Serialization;
using Telemetry.Reports;
using Telemetry.Web.Access;
using Telemetry.Web.Routing;

namespace Telemetry.Web.Api;

/// <summary>Where the railroad keeps its record of tests. The file is read anew for each request.</summary>
internal sealed record TestRecords(string Path, DateOrder? DateOrder);

/// <summary>A release that telemetry timed. It is supporting evidence, and does not replace a test.</summary>
internal sealed record TimedRelease(Moment Time, double MeasuredS, double RequiredS);

internal sealed record InspectionRow(
    string? Territory, string Place, string Equipment, string Test, InspectionStatus Status, DateOnly? Due, string Summary, string? Section,
    string? DefectCode, DateOnly? LastTested, string? TestedBy, TimedRelease? SeenWorking, TimedRelease? SeenFailing);

internal sealed record InspectionCount(InspectionStatus Status, int Count);

/// <param name="Today">Null if the service was given no test records.</param>
/// <param name="Problems">The first few lines of the records that could not be used.</param>
internal sealed record InspectionReport(DateOnly? Today, List<InspectionCount> Counts, List<InspectionRow> Items, List<string> Problems);

internal sealed class InspectionsApi(Backing backing, TestRecords? records)
{
    private static readonly Parameter<int> Limit = Parameter.Limit(200, 100_000);
    private static readonly Parameter<InspectionStatus?> Status = Parameter.Choice<InspectionStatus>("status", "Only tests that stand so.");

    public IEnumerable<Operation> Operations =>
    [
        Operation.Get(
            "/api/v1/inspections", Role.Viewer, "Required tests, the most pressing first.",
            [Filters.Territory, Filters.Site, Status, Limit],
            ListAsync),
    ];

    private static TimedRelease? Describe(Sighting? seen) =>
        seen is null ? null : new TimedRelease(seen.Time, Times.Seconds(seen.Measured), Times.Seconds(seen.Required));

    private static InspectionRow Describe(Inspection row) => new(
        row.Territory, row.Place, row.Equipment, row.Test.Name, row.Status, row.Due, row.Summary, row.Citation.Section,
        row.Citation.DefectCode,
        row.LastTest?.Date, row.LastTest?.Who, Describe(row.SeenWorking), Describe(row.SeenFailing));

    private async Task<InspectionReport> ListAsync(Call call)
    {
        var (territory, site, status, limit) = (call.Get(Filters.Territory), call.Get(Filters.Site), call.Get(Status), call.Get(Limit));
        if (records is null) return new InspectionReport(null, [], [], []);
        var (today, log) = (Zone.LatestDate(backing.Railroad, backing.Now), new FirstProblems());
        var schedule =
            await InspectionSchedule.LoadAsync(backing.Railroad, records.Path, backing.Store, today, log, records.DateOrder, call.Cancel);
        var here = schedule.Rows.Where(row => (territory ?? row.Territory) == row.Territory && (site ?? row.Place) == row.Place).ToList();
        return new InspectionReport(
            today,
            [.. Enum.GetValues<InspectionStatus>()
                .Select(standing => new InspectionCount(standing, here.Count(row => row.Status == standing)))],
            [.. here.Where(row => (status ?? row.Status) == row.Status).Take(limit).Select(Describe)],
            log.Lines);
    }

    private sealed class FirstProblems : IReadingLog
    {
        public List<string> Lines { get; } = [];

        public void Rejected(string source, long line, string reason, ReadOnlySpan<byte> text) =>
            Warn($"{source}:{line}: rejected: {reason}");

        public void Warn(string message)
        {
            if (Lines.Count < 20) Lines.Add(message);
        }
    }
}
