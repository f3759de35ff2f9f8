using Telemetry.Storage;
using Telemetry.Storage.Reports;

namespace Telemetry.Reports.Incidents;

/// <summary>Puts each reportable finding into a report: that of a finding which shares its cause, or else a new one.</summary>
internal sealed class Drafter(Store store, TerritoryAt territoryAt, TimeProvider clock)
{
    /// <summary>Time for a train to run through a place, since one failure can show at each element that it passes.</summary>
    public const long CloseInTime = 5 * Times.Minute;

    private const int AtOnce = 5000;

    /// <summary>Made from its first finding, so the same logs give the same id in any store.</summary>
    public static string IdOf(long start, string unique) =>
        $"fp-{Times.Iso(start)[..10].Replace("-", "", StringComparison.Ordinal)}-{unique[..10]}";

    public async Task DraftAsync(CancellationToken cancel)
    {
        var stored = new StoredReports(store);
        for (var count = AtOnce; count == AtOnce;)
        {
            var loose = await stored.UnassignedAsync(AtOnce, cancel);
            if ((count = loose.Count) == 0) break;
            var assigned = (await stored.AssignedAsync(
                    loose.Select(finding => finding.Territory).Distinct(), loose.Min(finding => finding.Start) - CloseInTime,
                    loose.Max(finding => finding.End ?? finding.Start + Times.Day) + CloseInTime, cancel))
                .ToLookup(member => member.Finding.Territory);

            List<Membership> added = [];
            foreach (var findings in loose.GroupBy(finding => finding.Territory))
            {
                var (territory, _) = await territoryAt(findings.Key, findings.Max(finding => finding.Start), cancel);
                added.AddRange(Assign([.. findings.Select(finding => (finding, (string?)null)), .. assigned[findings.Key]], territory));
            }

            await store.WriteAsync(new MembershipRows().With(added), cancel);
        }
    }

    private IEnumerable<Membership> Assign(List<(Finding Finding, string? Report)> findings, Territory? territory)
    {
        var (zone, now) = (new Zone(territory?.TimeZone), clock.GetUtcNow().ToUnixTimeMilliseconds());
        foreach (var family in FindingCorrelation.Group(findings, member => member.Finding, territory, CloseInTime, repeats: false))
        {
            var report = family.Find(member => member.Report is not null).Report ?? IdOf(family[0].Finding.Start, family[0].Finding.Id);
            foreach (var (finding, _) in family.Where(member => member.Report is null))
                yield return new Membership(finding.Id, report, zone.DateAt(finding.Start), now);
        }
    }
}
