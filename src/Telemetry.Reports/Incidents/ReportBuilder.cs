using Telemetry.Reports.Diagrams;
using Telemetry.Reports.Replay;
using Telemetry.Storage;
using Telemetry.Storage.History;
using Telemetry.Storage.Live;
using Telemetry.Storage.Queries;
using Telemetry.Storage.Reports;

namespace Telemetry.Reports.Incidents;

/// <summary>Gathers an incident's facts from the store, as they stand now. What people have entered is not its concern.</summary>
internal sealed class ReportBuilder(Store store, TerritoryAt territoryAt)
{
    private const double DiagramWidth = 760;
    private const int DiagramRows = 26;
    private const int MostEarlier = 10;
    private const int MostRelated = 200;

    private readonly StoredVerdicts _verdicts = new(store);

    public async Task<Report> DescribeAsync(string id, ManualEntry seen, CancellationToken cancel)
    {
        var (territory, sha256) = await territoryAt(seen.Territory, seen.Start, cancel);
        var site = territory?.Sites.Find(site => site.Id == seen.Site);
        return Begin(
            id, territory, sha256, seen.Territory, seen.Site, site, seen.Start, $"{seen.Device}: {seen.Description.Split('\n')[0]}") with
        {
            Manual = true,
            System = site is null ? null : FormFields.SystemAt(site),
            Device = seen.Device,
            AspectShown = seen.AspectShown,
            AspectIntended = seen.AspectIntended,
            Narrative = [seen.Description],
            Doubts = ["A person entered this report. No recorded evidence is attached to it."],
        };
    }

    public async Task<Report> DescribeAsync(string id, IReadOnlyCollection<string> members, CancellationToken cancel)
    {
        var all = await _verdicts.NamedAsync(members, cancel);
        if (all.Count == 0) throw new SigtelException($"The findings of report {id} are not in the store.");
        all.Sort(Finding.Compare);
        var findings = all.FindAll(finding => finding.WithdrawnReason is null) is [_, ..] standing ? standing : all;
        var first = findings[0];
        var (territory, sha256) = await territoryAt(first.Territory, first.Start, cancel);

        var (from, through) = Replayer.SpanOf(findings);
        var replay = await new Replayer(store).PlayAsync(territory, first.Site, findings, from, through, cancel);
        var cited = findings.SelectMany(finding => finding.Evidence).Distinct().ToList();
        var (related, clocks) = await NearbyAsync(findings, territory, [.. cited.Select(item => item.Unit)], from, through, cancel);
        var (fields, narrator) = (new FormFields(replay, findings), new Narrator(replay, findings, related));
        var (shown, intended) = fields.Aspects();
        var end = findings.Exists(finding => finding.End is null) ? null : findings.Max(finding => finding.End);
        List<ReportEvent> events =
        [
            .. cited.Where(item => item.Time < from).OrderBy(item => item.Time)
                .Select(item => new ReportEvent(item.Time, item.Unit, item.Point, item.Value, item.Seq, "", Evidence: true)),
            .. replay.Playback.Steps.Where(step => step.Point is not null)
                .Select(step => new ReportEvent(step.Time, step.Unit, step.Point!, step.Value!, step.Seq, step.Effect, step.Evidence)),
        ];

        return Begin(id, territory, sha256, first.Territory, first.Site, fields.Site, first.Start, first.Summary) with
        {
            Withdrawn = first.WithdrawnReason is not null,
            End = end,
            DurationS = (end - first.Start) / 1000.0,
            System = fields.System,
            Device = fields.Device,
            AspectShown = shown,
            AspectIntended = intended,
            Trains = [.. narrator.Trains(await PassingsAsync(replay, cancel))],
            Section = first.Citation.Section,
            DefectCode = first.Citation.DefectCode,
            Narrative = [.. narrator.Narrative()],
            Doubts = [.. narrator.Doubts(clocks, replay.Playback.IsAllStored), .. sha256 is null ? new[] { NoTerritory(territory) } : []],
            Findings = all,
            Related = related,
            Earlier = await EarlierAsync(findings, cancel),
            Events = events,
            Timing = TimingDiagram.Draw(replay with { Findings = [.. findings, .. related] }, DiagramWidth, DiagramRows),
            EvidenceSha256 = Report.Sha256Of(events),
        };
    }

    private static Report Begin(
        string id, Territory? territory, string? sha256, string name, string siteId, Site? site, long start, string summary)
    {
        var zone = new Zone(territory?.TimeZone);
        return new Report
        {
            Id = id,
            Status = ReportStatus.Draft,
            Summary = summary,
            Railroad = territory?.Railroad,
            Territory = name,
            Site = siteId,
            Place = site?.Label ?? siteId,
            Milepost = site?.Milepost,
            Zone = zone.Name,
            Start = start,
            LocalStart = zone.Format(start, "yyyy-MM-dd'T'HH:mm:ss.fffo<m>"),
            Due = zone.DateAt(start).AddDays(Report.DaysAllowed),
            Device = "",
            Narrative = [],
            TerritorySha256 = sha256,
        };
    }

    private static string NoTerritory(Territory? territory) =>
        "The store does not hold the territory file that these findings were judged under. "
        + (territory is null
            ? "Name one with --territory to have the place and the system filled in."
            : "The present one was used in its place.");

    private async Task<(List<Finding> Related, List<Finding> Clocks)> NearbyAsync(
        List<Finding> findings, Territory? territory, HashSet<string> units, long from, long through, CancellationToken cancel)
    {
        var lesser = await _verdicts.NewestAsync(
            new FindingFilter(new Scope(findings[0].Territory, To: through)).Where
                .And("from", from, "NOT reportable AND (end IS NULL OR end >= fromUnixTimestamp64Milli({from:Int64}))"),
            MostRelated, cancel);
        var ofEquipment = lesser.Where(finding => finding.Rule.Flaw is null);
        var correlated = FindingCorrelation.Group(findings.Concat(ofEquipment), finding => finding, territory, Times.Minute, repeats: false)
            .Where(family => family.Exists(findings.Contains)).SelectMany(family => family.Except(findings));
        return ([.. correlated], lesser.FindAll(finding => finding.Rule.Flaw == RecordFlaw.Clock && units.Contains(finding.Subject)));
    }

    private async Task<List<Finding>> EarlierAsync(List<Finding> findings, CancellationToken cancel)
    {
        // A switch and a signal of one site may share an id.
        var elements = findings.SelectMany(
            finding => Rule.All.Where(rule => rule.Subject == finding.Rule.Subject),
            (finding, rule) => $"{finding.Site}\n{finding.Subject}\n{rule.Name}");
        var scope = new Scope(findings[0].Rule.IsOnboard ? null : findings[0].Territory, To: findings[0].Start);
        return await _verdicts.NewestAsync(
            new FindingFilter(scope).Where.And(
                "elements", elements.Distinct(), @"concatWithSeparator('\n', site, subject, rule) IN {elements:Array(String)}"),
            MostEarlier, cancel);
    }

    /// <summary>Locomotives that reported passing a signal of the scene.</summary>
    private async Task<List<Evidence>> PassingsAsync(Replayed replay, CancellationToken cancel)
    {
        var points = replay.Scene.Territory?.Fleets.Select(entry => entry.Points.GetValueOrDefault("passed")).OfType<string>().ToList();
        return points is not [_, ..]
            ? []
            : await new StoredTraces(store).ReportsOfAsync(
                replay.Scene.Territory!.Name, points,
                replay.Scene.Elements.OfType<Signal>().Select(signal => $"{signal.Site.Id}/{signal.Id}"),
                replay.Playback.From - Drafter.CloseInTime, replay.Playback.Through, cancel);
    }
}
