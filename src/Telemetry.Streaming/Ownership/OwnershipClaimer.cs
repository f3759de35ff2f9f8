using Telemetry.Storage.Live;
using Telemetry.Storage.Reports;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Ownership;

/// <summary>A territory that has just been claimed.</summary>
/// <param name="Head">Where its last holder left off.</param>
/// <param name="HasNewUnits">Its recorders are not those that it had.</param>
internal sealed record ClaimedTerritory(OwnershipEpoch Epoch, TerritoryVersions Versions, StoredSnapshot? Head, bool HasNewUnits)
{
    /// <summary>A service has held it before, so what that one stored last may not all have been judged.</summary>
    public bool WasServed { get; init; }

    /// <summary>Every event that was stored by this time has been judged. It is in microseconds by the store's clock.</summary>
    public long JudgedIfStoredBy { get; init; }

    /// <summary>For each receiver, what a predecessor announced but had not delivered.</summary>
    public Dictionary<string, List<StoredFinding>> Undelivered { get; init; } = [];
}

/// <summary>
/// Claims territories. A new file, name or release takes effect at the event time that the territory has reached, and the claim
/// records when that was.
/// </summary>
/// <param name="claimant">The same for all the instances of one service.</param>
/// <param name="receivers">Their keys.</param>
internal sealed class OwnershipClaimer(LiveContext context, LiveStore store, string claimant, IReadOnlyList<string> receivers)
{
    /// <summary>A predecessor's last insert may show in the store well after the time that it bears.</summary>
    private const long LongestInsert = 10 * Times.Minute;

    /// <summary>Claims it with no change to its history.</summary>
    public async Task<ClaimedTerritory> RenewAsync(OwnershipClaim earlier, CancellationToken cancel)
    {
        var claim = earlier with { Revision = OwnershipEpoch.RevisionAbove(earlier, context.WallNow) };
        await store.States.ClaimAsync(new NewClaim(claim, Version: null, NewReceivers: []), cancel);
        return new ClaimedTerritory(new OwnershipEpoch(claim), new TerritoryVersions(claim.Territory, []), Head: null, HasNewUnits: false);
    }

    public async Task<ClaimedTerritory> ClaimAsync(Railroad railroad, Territory territory, WallTime assignedAt, CancellationToken cancel)
    {
        var earlier = await EarlierClaimAsync(territory.Name, assignedAt, cancel);
        var limits = await store.Events.LimitsAsync(cancel);
        var hearings = await TerritoryHearings.ReadAsync(store.Events, territory, cancel);
        var uses = await store.States.UsesAsync(territory.Name, cancel);
        var head = await store.States.HeadAsync(territory.Name, cancel);
        var versions = new TerritoryVersions(territory.Name, uses);
        var before = (await versions.FromAsync(Times.End, railroad, store.States, cancel))[^1].Territory;

        var file = TerritoryArchive.FileOf(territory);
        var isNewFile = file is not null && uses.FindLast(use => !use.ByAnalysis && use.JudgedTo >= Times.End)?.Sha256 != file.Sha256;
        var isNewRules = earlier is null || !JudgedAlike(earlier, territory);
        var isRenamed = hearings.IsRenamed && !(earlier is not null && before.Recorders.Exists(hearings.IsListedButUnheard));
        var hasNewUnits = isRenamed || !territory.HasRecordersOf(before);
        var reached = isNewFile || isNewRules || hasNewUnits || limits.DamagedThrough > earlier!.SettledThrough
            ? await ReachedAsync(territory, hearings, head, cancel)
            : Times.Never;

        var settled = isNewRules || isRenamed ? reached : Math.Min(reached, limits.DamagedThrough);
        var claim = new OwnershipClaim(
            territory.Name, OwnershipEpoch.RevisionAbove(earlier, context.WallNow), context.FingerprintOf(territory),
            Math.Max(settled, earlier?.SettledThrough ?? Times.Never))
        {
            InForceFrom = isRenamed ? reached : earlier?.InForceFrom ?? Times.Never,
            Claimant = claimant,
        };

        (TerritoryFile, TerritoryUse Use)? version = null;
        if (isNewFile)
        {
            // Events still on their way belong to the old file. But the old judge gets none from a recorder that has left it.
            var runOnTo = hasNewUnits ? Times.Never : Math.Min(hearings.RunOnTo(limits.Now), context.WallNow.AsEventTime);
            var from = reached == Times.Never || uses is [] ? reached : Math.Max(Math.Max(reached, versions.LastChange) + 1, runOnTo);
            var at = Math.Max(context.Now, uses is [.., var last] ? last.Time + 1 : 0);
            version = (file!, new TerritoryUse(territory.Name, file!.Sha256, from + 1, Times.End, at));
            versions = new TerritoryVersions(territory.Name, [.. uses, version.Value.Use]);
        }

        var delivered = await store.States.DeliveriesAsync(territory.Name, cancel);
        await store.States.ClaimAsync(
            new NewClaim(claim, version, [.. receivers.Except(delivered.Keys)]) { Newcomers = hearings.Newcomers() }, cancel);
        var epoch = new OwnershipEpoch(claim)
        {
            UndeliveredElsewhere = await UndeliveredByAsync(hasNewUnits ? hearings.FormerNames : [], cancel),
        };
        return new ClaimedTerritory(epoch, versions, head, hasNewUnits)
        {
            WasServed = earlier is not null,
            JudgedIfStoredBy = (head?.StoredAt ?? (1000 * (earlier is null ? limits.Now : limits.Now - LongestInsert))) - 1,
            Undelivered = await UndeliveredAsync(territory.Name, delivered, cancel),
        };
    }

    /// <param name="delivered">A receiver that is not among them is new to the territory, and is not sent its history.</param>
    public async Task<Dictionary<string, List<StoredFinding>>> UndeliveredAsync(
        string territory, Dictionary<string, long> delivered, CancellationToken cancel)
    {
        List<string> known = [.. receivers.Where(delivered.ContainsKey)];
        if (known is []) return [];
        var announced = await store.Verdicts.AnnouncedAfterAsync(territory, known.Min(receiver => delivered[receiver]), cancel);
        return known.ToDictionary(receiver => receiver, receiver => announced.FindAll(row => row.Announced > delivered[receiver]));
    }

    private async Task<HashSet<long>> UndeliveredByAsync(List<string> territories, CancellationToken cancel)
    {
        HashSet<long> announced = [];
        foreach (var territory in territories)
        {
            var undelivered = await UndeliveredAsync(territory, await store.States.DeliveriesAsync(territory, cancel), cancel);
            announced.UnionWith(undelivered.Values.SelectMany(rows => rows, (_, row) => row.Announced));
        }

        return announced;
    }

    /// <summary>Whether only the territory's own file can have changed. Its fingerprint comes first in the claim's.</summary>
    private bool JudgedAlike(OwnershipClaim earlier, Territory territory) =>
        earlier.Fingerprint.Length > territory.FileFingerprint.Length
        && earlier.Fingerprint[territory.FileFingerprint.Length..] == context.FingerprintOf(territory)[territory.FileFingerprint.Length..];

    private async Task<OwnershipClaim?> EarlierClaimAsync(string territory, WallTime assignedAt, CancellationToken cancel)
    {
        var earlier = (await store.States.ClaimsAsync(cancel)).GetValueOrDefault(territory);
        if (earlier is null || earlier.Revision <= assignedAt.UnixMilliseconds * 1000) return earlier;

        // Someone claimed it after it became ours. If that is because it no longer is, the broker is about to say so.
        await Task.Delay(TimeSpan.FromSeconds(2), context.Clock, cancel);
        return (await store.States.ClaimsAsync(cancel))[territory];
    }

    /// <summary>The latest event time of which anything may have been published, under any of its names.</summary>
    private async Task<long> ReachedAsync(Territory territory, TerritoryHearings hearings, StoredSnapshot? head, CancellationToken cancel)
    {
        var now = context.WallNow.AsEventTime;
        var reached = Math.Max(await hearings.NewestAsync(store.Events, now, cancel), head?.Snapshot.Time ?? Times.Never);
        foreach (var name in hearings.FormerNames.Prepend(territory.Name))
        {
            var findings = await store.Verdicts.FindingsAsync(new VerdictRange(name, reached, Times.End), cancel);
            reached = findings.Select(row => row.JudgedAt).Where(at => at >= 0 && at <= now).Append(reached).Max();
        }

        return reached;
    }
}
