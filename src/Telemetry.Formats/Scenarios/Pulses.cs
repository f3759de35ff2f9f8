namespace Telemetry.Formats.Scenarios;

/// <summary>Writes out the pulses of each point that a scenario sets flashing, at 60 a minute.</summary>
internal static class Pulses
{
    private const long Phase = 500;

    /// <param name="reports">In order of time.</param>
    public static IEnumerable<Report> Expand(List<Report> reports, long until)
    {
        var flashing = reports.Where(report => report.Value == Panel.Pulsing).Select(report => report.Point).ToHashSet();
        return reports.Where(report => !flashing.Contains(report.Point))
            .Concat(flashing.SelectMany(point => OfOnePoint(reports.FindAll(report => report.Point == point), until)));
    }

    private static IEnumerable<Report> OfOnePoint(List<Report> reports, long until)
    {
        var value = "0";
        foreach (var (index, report) in reports.Index())
        {
            if (report.Value != Panel.Pulsing)
            {
                yield return report with { Value = value = report.Value };
                continue;
            }

            var end = index + 1 < reports.Count ? Math.Min(reports[index + 1].At, until) : until;
            for (var at = report.At; at < end; at += Phase) yield return new Report(at, report.Point, value = value == "1" ? "0" : "1");
        }
    }
}
