using Telemetry.Detection.History;
using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;

namespace Telemetry.Streaming.Ownership;

/// <summary>What is left to do for a territory that is no longer in the files.</summary>
/// <param name="Endings">Its open findings as they are stored, each beside its last state.</param>
internal sealed record RemovedTerritory(ClaimedTerritory Claimed, List<(StoredFinding Open, Judged<Finding> Ended)> Endings);

/// <summary>Finds the territories that this service used to judge. Nobody else would end their findings or deliver their news.</summary>
internal sealed class RemovedTerritories(LiveStore store, OwnershipClaimer claimer, string claimant)
{
    /// <param name="isOurs">Whether this instance would hold a territory of some name.</param>
    public async Task<List<RemovedTerritory>> FindAsync(Railroad railroad, Func<string, bool> isOurs, CancellationToken cancel)
    {
        var claims = (await store.States.ClaimsAsync(cancel)).Values.OrderBy(claim => claim.Territory, StringComparer.Ordinal).ToList();
        List<RemovedTerritory> removed = [];
        foreach (var claim in claims.Where(claim => claim.Claimant == claimant && railroad.Named(claim.Territory) is null))
        {
            if (!isOurs(claim.Territory)) continue;
            var hearings = await TerritoryHearings.ReadAsync(store.Events, new Territory { Name = claim.Territory }, cancel);
            var open = await OpenFindingsAsync(claim.Territory, hearings, cancel);
            open.RemoveAll(row => railroad.OwnerOf(row.Finding) is not null);
            var delivered = await store.States.DeliveriesAsync(claim.Territory, cancel);
            var undelivered = await claimer.UndeliveredAsync(claim.Territory, delivered, cancel);
            if (open is [] && undelivered.Values.All(rows => rows is [])) continue;

            var claimed = await claimer.RenewAsync(claim, cancel) with { Undelivered = undelivered };
            removed.Add(new RemovedTerritory(claimed, open.ConvertAll(row => (row, End(row, hearings.Last)))));
        }

        return removed;
    }

    /// <summary>Should the territory come back, a judge that still sees the fault opens the finding again.</summary>
    private static Judged<Finding> End(StoredFinding open, long lastHeard) =>
        new(Orphans.End(open.Finding, territory: null, Math.Max(open.JudgedAt, lastHeard)), open.JudgedAt);

    /// <summary>It may have been following findings that began under other names.</summary>
    private async Task<List<StoredFinding>> OpenFindingsAsync(string territory, TerritoryHearings hearings, CancellationToken cancel)
    {
        List<StoredFinding> open = [];
        var names = hearings.OfOtherUnits.SelectMany(own => hearings.Of(own.Unit)).Select(hearing => hearing.Territory);
        foreach (var name in names.Prepend(territory).Distinct())
            open.AddRange(await store.Verdicts.FindingsAsync(new VerdictRange(name, Times.End, Times.End), cancel));
        return open.FindAll(row => row.Holder == territory && row.Finding.IsOpen);
    }
}
