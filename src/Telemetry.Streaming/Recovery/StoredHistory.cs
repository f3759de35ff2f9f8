using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Recovery;

/// <summary>One territory's past, as the store has it when a rebuild begins.</summary>
/// <param name="Territory">Its newest version.</param>
internal sealed record StoredHistory(
    LiveContext Context, LiveStore Store, Railroad Railroad, Territory Territory, TerritoryVersions Versions, TerritoryHearings Hearings,
    HistoryBounds Bounds, CancellationToken Cancel)
{
    public string Name => Territory.Name;

    public NameTable Names => Context.Names;

    public static async Task<StoredHistory> OpenAsync(
        LiveContext context, LiveStore store, Railroad railroad, Territory territory, OwnershipClaim claim, TerritoryVersions versions,
        CancellationToken cancel)
    {
        var hearings = await TerritoryHearings.ReadAsync(store.Events, territory, cancel);
        var bounds = new HistoryBounds(claim, await store.Events.LimitsAsync(cancel), hearings);
        return new StoredHistory(context, store, railroad, territory, versions, hearings, bounds, cancel);
    }

    public Task<List<TerritoryVersion>> VersionsFromAsync(long time) => Versions.FromAsync(time, Railroad, Store.States, Cancel);

    /// <summary>The locomotives that have been here lately enough to matter after a time.</summary>
    public async Task<List<string>> LocomotivesAfterAsync(long time)
    {
        // A clock that is ahead makes a hearing seem earlier than it was.
        var since = time - ForwardedEvent.Memory - Times.Hour;
        List<string> units = [.. Hearings.OfOtherUnits.Where(hearing => hearing.Last > since).Select(hearing => hearing.Unit)];
        units.RemoveAll(unit => Railroad.OfRecorder(unit) is not null);
        if (units is []) return units;
        var recorders = (await VersionsFromAsync(since)).SelectMany(version => version.Territory.Recorders);
        return [.. units.Except(recorders.Select(recorder => recorder.Unit))];
    }

    /// <summary>The findings that it answers for: those of its sites, whatever name they were raised under. Its own come first.</summary>
    public async Task<List<StoredFinding>> FindingsAsync(long after, long through)
    {
        List<StoredFinding> findings = [];
        foreach (var name in Hearings.FormerNames.Prepend(Name))
            findings.AddRange(await Store.Verdicts.FindingsAsync(new VerdictRange(name, after, through), Cancel));
        return [.. findings.Where(row => (Railroad.OwnerOf(row.Finding)?.Name ?? row.Holder) == Name).DistinctBy(row => row.Finding.Key)];
    }
}
