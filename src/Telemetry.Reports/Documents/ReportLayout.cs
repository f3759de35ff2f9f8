using System.Globalization;
using Telemetry.Reports.Incidents;
using Telemetry.Storage.Reports;

namespace Telemetry.Reports.Documents;

/// <summary>Sets a report out for a signal manager: the facts for the form first, and the proof after.</summary>
internal static class ReportLayout
{
    private const string NotKnown = "Not known";
    private const int MostRepeats = 5;
    private const string Exact = "yyyy-MM-dd HH:mm:ss.fff";

    public static Document Of(Report report) => new(
        report.Status switch
        {
            ReportStatus.Filed => "False-proceed report: record of filing",
            ReportStatus.Dismissed => "False-proceed report: dismissed",
            _ => "Draft false-proceed report",
        },
        "It holds the facts for form FRA F 6180.14 (49 CFR 233.7). It is not that form, and sigtel sends nothing to the FRA.",
        $"{report.Id} · {Prose.Spoken(report.Status.Word())}",
        [.. Blocks(report, new Zone(report.Zone))]);

    /// <summary>What stands above everything else, in the console too.</summary>
    public static IEnumerable<string> Callouts(Report report)
    {
        var zone = new Zone(report.Zone);
        if (report.Accident is { TelephonedAt: null } accident)
        {
            yield return "An accident resulted. 49 CFR 233.5 requires a telephone report to the FRA, at 800-424-0201, within 24 hours of "
                + $"learning of it: by {zone.Stamp(accident.LearnedAt + Times.Day)}.";
        }

        var reasons = string.Join(' ', report.Findings.Select(finding => finding.WithdrawnReason).OfType<string>().Distinct());
        if (report.Withdrawn)
            yield return $"The findings behind this report were withdrawn, so there may be no failure to report. {reasons}";
        else if (reasons != "") yield return $"Some of this report's findings were withdrawn, and its facts rest on the others. {reasons}";
        if (report.DismissedReason is { } reason) yield return $"Dismissed: {reason}";
    }

    public static IEnumerable<Fact> Facts(Report report)
    {
        var zone = new Zone(report.Zone);
        var noAspect = report.Findings.Count > 0 && !report.Findings.Any(finding => finding.Rule.IsOfAspect)
            ? "Does not apply: no wrong aspect was recorded"
            : NotKnown;
        yield return new("Railroad", report.Railroad ?? NotKnown);
        yield return new("Place",
            $"{report.Place}{(report.Milepost is { } post ? $", milepost {Prose.Number(post)}" : "")}, {report.Territory} territory");
        yield return new("Local time", $"{zone.Format(report.Start, "MMMM d, yyyy 'at' HH:mm:ss.fff x")} ({report.Zone})");
        yield return new("UTC", Times.Iso(report.Start));
        yield return new("Type of system", report.System ?? NotKnown);
        yield return new("Device", report.Device);
        yield return new("Aspect shown", Prose.Sentence(report.AspectShown ?? noAspect));
        yield return new("Aspect intended", Prose.Sentence(report.AspectIntended ?? noAspect));
        yield return new("How long it lasted", Length(report, zone));
        yield return new("Trains or locomotives",
            string.Join('\n', report.Trains.Prepend(report.NamedTrains).OfType<string>().DefaultIfEmpty("None known")));
        var citations = report.Findings.Where(finding => report.Withdrawn || finding.WithdrawnReason is null)
            .Select(finding => finding.Citation).Distinct();
        yield return new("Section and defect code", string.Join('\n', citations.Select(Cite).DefaultIfEmpty(NotKnown)));
        if (report.Accident is { TelephonedAt: { } called } accident)
            yield return new("Accident", $"Learned of {zone.Stamp(accident.LearnedAt)}; FRA telephoned {zone.Stamp(called)}");
        yield return new("Due at the FRA", Prose.Date(report.Due));
        if (report.FiledOn is { } filed) yield return new("Filed", Prose.Date(filed));
    }

    private static string Length(Report report, Zone zone) => report switch
    {
        { Manual: true } => NotKnown,
        { End: null } => "It had not ended when the data did",
        { End: { } end } when end > report.Start => Prose.Duration(end - report.Start)
            + $"{(report.Findings.Count > 1 ? " from the first finding to the end of the last" : "")}, until {zone.Stamp(end)}",
        { Findings: [{ Measure: "s", Measured: { } measured, Limit: { } limit }, ..] } =>
            $"A single release, after {Prose.Number(measured)} s where at least {Prose.Number(limit)} s is required",
        _ => "A single moment",
    };

    private static string Cite(Citation citation) =>
        $"49 CFR {citation.Section}, {(citation.DefectCode is { } code ? $"defect code {code}" : "for which no defect code is given")}";

    private static IEnumerable<Block> Blocks(Report report, Zone zone)
    {
        foreach (var callout in Callouts(report)) yield return new Block.Callout(callout);
        yield return new Block.Facts([.. Facts(report)]);
        yield return new Block.Heading("What happened");
        foreach (var paragraph in report.Narrative) yield return new Block.Paragraph(paragraph);
        yield return new Block.Heading(report.Status == ReportStatus.Filed ? "Entered by the railroad" : "For the railroad to enter");
        var cause = report.CauseKind is { } kind ? $"{Prose.Spoken(kind.Word())}. {report.Cause}".Trim() : report.Cause;
        yield return new Block.Facts(
            [new("Cause", cause), new("Corrective action", report.CorrectiveAction), new("Reporting officer", report.ReportingOfficer)]);
        yield return new Block.Heading("Doubts about the data");
        foreach (var doubt in report.Doubts.DefaultIfEmpty("None: no gap, silence or clock fault was found in the recorders concerned."))
            yield return new Block.Paragraph(doubt);
        foreach (var block in report.Manual ? [] : Proof(report, zone)) yield return block;

        yield return new Block.Heading("Audit trail");
        yield return new Block.Table(
            [("When", 0.22), ("Who", 0.18), ("What", 0.6)],
            [.. report.Trail.Select(
                entry => (new[] { zone.Stamp(entry.Time), entry.Who, $"{Prose.Sentence(entry.Action)}. {entry.Note}".Trim() }, false))]);
    }

    private static IEnumerable<Block> Proof(Report report, Zone zone)
    {
        var time = $"Time ({zone.Format(report.Start, "%x")})";
        Block.Table Findings(IEnumerable<Finding> findings) => new(
            [(time, 0.22), ("Rule", 0.22), ("Finding", 0.56)],
            [
                .. findings.Select(finding => (
                    new[]
                    {
                        zone.Format(finding.Start, zone.OffsetAt(finding.Start) == zone.OffsetAt(report.Start) ? Exact : $"{Exact} x"),
                        finding.Rule.Name, (finding.WithdrawnReason is null ? "" : "Withdrawn: ") + finding.Summary,
                    },
                    false)),
            ]);

        yield return new Block.Heading("Timing diagram");
        yield return new Block.Figure(
            report.Timing!,
            "A relay's line is high while it is 1. Hatching means unknown. Shading marks a finding, and a dashed line its limit.");
        yield return new Block.Heading("Findings");
        var kinds = FindingCorrelation.Repeats(report.Findings.Concat(report.Related)).ToList();
        yield return Findings(kinds.SelectMany(alike => alike.Take(MostRepeats)));
        if (kinds.Sum(alike => Math.Max(0, alike.Count - MostRepeats)) is > 0 and var more)
            yield return new Block.Paragraph($"The JSON report has {Words.Counted(more, "more repeat")} of these.", Small: true);
        yield return new Block.Heading("Earlier findings on the same element");
        yield return report.Earlier.Count > 0 ? Findings(report.Earlier) : new Block.Paragraph("None is stored.");
        yield return new Block.Heading($"{Words.Counted(report.Events.Count, "event")}, with those that the findings cite in bold");
        yield return new Block.Table(
            [(time, 0.24), ("Unit", 0.13), ("Point", 0.15), ("Value", 0.1), ("Seq", 0.08), ("Effect", 0.3)],
            [
                .. report.Events.Select(heard => (
                    new[] { zone.Format(heard.Time, Exact), heard.Unit, heard.Point, heard.Value,
                        heard.Seq?.ToString(CultureInfo.InvariantCulture) ?? "", heard.Effect },
                    heard.Evidence)),
            ]);
        yield return new Block.Heading("To reproduce it");
        yield return new Block.Facts([new("SHA-256 of the events", report.EvidenceSha256),
            new("SHA-256 of the territory file", report.TerritorySha256 ?? NotKnown)]);
        yield return new Block.Paragraph(
            "The first is of the events above, each as a line time,unit,point,value,seq with its time in UTC. "
                + "The JSON report lists them so.",
            Small: true);
    }
}
