using System.Globalization;
using Telemetry.Reports.Incidents;

namespace Telemetry.Reports.Documents;

internal static class SummaryLayout
{
    public static Document Of(PeriodSummary summary) => new(
        $"Signal failures in {summary.Title}",
        "Reports by cause and by site, going by the local date of each failure",
        $"Signal failures in {summary.Title}",
        [
            new Block.Paragraph(
                $"{Words.Counted(summary.All.Total, "report")}: {summary.All.Filed} filed, {summary.All.Confirmed} confirmed and "
                + $"{summary.All.Draft} still in draft. Not counted below: {summary.Dismissed} dismissed, and "
                + $"{Words.Counted(summary.Withdrawn, "draft")} whose findings were withdrawn."),
            .. Table("Cause", summary.ByCause, summary.All),
            .. Table("Site", summary.BySite, summary.All),
        ]);

    private static Block[] Table(string by, List<SummaryLine> lines, SummaryLine all) => lines.Count == 0 ? [] :
    [
        new Block.Heading($"By {by.ToLowerInvariant()}"),
        new Block.Table(
            [(by, 0.52), ("Filed", 0.12), ("Confirmed", 0.12), ("Draft", 0.12), ("Total", 0.12)],
            [
                .. lines.Append(all).Select(line => (
                    (string[])[line.Name, .. new[] { line.Filed, line.Confirmed, line.Draft, line.Total }.Select(Count)],
                    ReferenceEquals(line, all))),
            ]),
    ];

    private static string Count(int count) => count.ToString("N0", CultureInfo.InvariantCulture);
}
