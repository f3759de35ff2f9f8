using System.Globalization;
using System.Text;
using Telemetry.Model.Serialization;

namespace Telemetry.Cli.Output;

internal static class FindingOutput
{
    private static readonly string[] CsvHeader =
    [
        "id", "rule", "severity", "territory", "site", "subject", "start", "end", "measured", "limit", "measure",
        "section", "defect_code", "reportable", "withdrawn", "summary", "evidence", "train", "direction", "locomotive", "train_behind",
    ];

    public static void Write(OutputFormat format, IEnumerable<Finding> findings)
    {
        if (format == OutputFormat.Jsonl) Lines.Json(findings, FindingJson.Write);
        else if (format == OutputFormat.Csv) Lines.Csv(CsvHeader, findings.Select(CsvRow));
        else Table.Write(["START (UTC)", "LASTED", "SEVERITY", "RULE", "WHERE", "49 CFR"], findings.Select(TableRow));
    }

    private static Table.Row TableRow(Finding finding) => new(
        [
            Times.Iso(finding.Start)[..^1].Replace('T', ' '),
            finding.End is not { } end ? "ongoing" : end == finding.Start ? "-" : Lasted(end - finding.Start),
            finding.Rule.Severity.Word(),
            finding.Rule.Name,
            string.Join(' ', new[] { finding.Territory, finding.Site, finding.Subject }.Distinct()),
            finding.Citation.DefectCode ?? finding.Citation.Section ?? "-",
        ],
        finding.WithdrawnReason is null ? finding.Summary : $"Withdrawn: {finding.Summary}",
        finding.WithdrawnReason is null ? finding.Rule.Severity : Severity.Info);

    private static string Lasted(long duration) =>
        duration < 2 * Times.Minute ? Times.Spoken(duration)
        : duration < 2 * Times.Hour ? $"{duration / Times.Minute} min"
        : $"{duration / Times.Hour} h";

    private static string?[] CsvRow(Finding finding) =>
    [
        finding.Id, finding.Rule.Name, finding.Rule.Severity.Word(), finding.Territory, finding.Site, finding.Subject,
        Times.Iso(finding.Start), finding.End is { } end ? Times.Iso(end) : null,
        finding.Measured?.ToString(CultureInfo.InvariantCulture), finding.Limit?.ToString(CultureInfo.InvariantCulture), finding.Measure,
        finding.Citation.Section, finding.Citation.DefectCode,
        finding.Rule.Reportable ? "true" : "false", finding.WithdrawnReason is null ? "false" : "true",
        finding.Summary, Encoding.UTF8.GetString(FindingJson.Serialize(finding.Evidence)),
        finding.Train?.Train, finding.Train?.Direction, finding.Train?.Locomotive, finding.Train?.Behind,
    ];
}
