using System.Globalization;
using Telemetry.Storage;
using Telemetry.Storage.Reports;

namespace Telemetry.Reports.Incidents;

/// <param name="Total">Filed, confirmed and draft together.</param>
internal sealed record SummaryLine(string Name, int Filed, int Confirmed, int Draft, int Total);

/// <summary>The reports of a month or a year. Dismissed ones, and drafts whose findings were withdrawn, are only counted.</summary>
internal sealed record PeriodSummary(
    string Period, string Title, SummaryLine All, int Dismissed, int Withdrawn, List<SummaryLine> ByCause, List<SummaryLine> BySite)
{
    public const string Spelling = "a month like 2026-03, or a year like 2026";

    /// <returns>Null if it is neither a month nor a year.</returns>
    public static (DateOnly First, DateOnly Last)? Span(string period) =>
        DateOnly.TryParseExact(
            period.Length == 4 ? $"{period}-01" : period, "yyyy-MM", CultureInfo.InvariantCulture, DateTimeStyles.None, out var first)
            && first.Year is >= 1970 and < 2200
            ? (first, first.AddMonths(period.Length == 4 ? 12 : 1).AddDays(-1))
            : null;

    public static async Task<PeriodSummary> ReadAsync(Store store, string period, Railroad? railroad, CancellationToken cancel)
    {
        var (first, last) = Span(period)!.Value;
        var counts = await new StoredReports(store).CountAsync(first, last, cancel);
        var withdrawn = counts.FindAll(count => count is { Withdrawn: true, Status: ReportStatus.Draft });
        var standing = counts.Except(withdrawn).Where(count => count.Status != ReportStatus.Dismissed).ToList();
        List<SummaryLine> By(Func<ReportCount, string> name) => [.. standing.GroupBy(name, Line).OrderByDescending(line => line.Total)];
        return new PeriodSummary(
            period, period.Length == 4 ? period : first.ToString("MMMM yyyy", CultureInfo.InvariantCulture), Line("All", standing),
            counts.Where(count => count.Status == ReportStatus.Dismissed).Sum(count => count.Count), withdrawn.Sum(count => count.Count),
            By(count => count.CauseKind is { } kind ? Prose.Spoken(kind) : "Not yet entered"),
            By(count =>
                $"{railroad?.Named(count.Territory)?.Sites.Find(site => site.Id == count.Site)?.Label ?? count.Site} ({count.Territory})"));
    }

    private static SummaryLine Line(string name, IEnumerable<ReportCount> counts)
    {
        int In(ReportStatus? status) => counts.Where(count => count.Status == (status ?? count.Status)).Sum(count => count.Count);
        return new SummaryLine(name, In(ReportStatus.Filed), In(ReportStatus.Confirmed), In(ReportStatus.Draft), In(null));
    }
}
