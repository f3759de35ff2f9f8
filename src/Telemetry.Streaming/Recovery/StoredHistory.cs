using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Recovery;

/// <summary>What any territory's past is read and judged with.</summary>
internal sealed record HistorySource(
    LiveContext Context, LiveStore Store, Railroad Railroad, MaintenanceCalendar Maintenance, CancellationToken Cancel);

/// <summary>One territory's past, as the store has it when a rebuild begins.</summary>
/// <param name="Territory">Its newest version.</param>
internal sealed record StoredHistory(
    HistorySource Source, Territory Territory, TerritoryVersions Versions, TerritoryHearings Hearings, HistoryBounds Bounds)
{
    /// <summary>Set if this is a territory that some recorders have left, judged for the one that has them now: when they left.</summary>
    public long? LeftAt { get; init; }

    /// <summary>No state that was stored of a later time may be started from.</summary>
    public long FitsThrough { get; init; } = Times.End;

    public string Name => Territory.Name;

    public LiveContext Context => Source.Context;

    public NameTable Names => Source.Context.Names;

    public LiveStore Store => Source.Store;

    public Railroad Railroad => Source.Railroad;

    public MaintenanceSchedule Maintenance => Source.Maintenance.Of(Territory);

    public CancellationToken Cancel => Source.Cancel;

    public static async Task<StoredHistory> OpenAsync(
        HistorySource source, Territory territory, OwnershipClaim claim, TerritoryVersions versions)
    {
        var hearings = await TerritoryHearings.ReadAsync(source.Store.Events, territory, source.Cancel);
        var bounds = new HistoryBounds(claim, await source.Store.Events.LimitsAsync(source.Cancel), hearings);
        return new StoredHistory(source, territory, versions, hearings, bounds);
    }

    /// <summary>
    /// Whether retention can have deleted no event that follows a head. A territory that has gone quiet stores one after its last event,
    /// so however old that is, only what its recorders have since sent under another name can be gone.
    /// </summary>
    public bool IsUnbroken(string territory, Snapshot head) => head.Time >= Bounds.RetainedAfter
        || !Territory.Recorders.SelectMany(recorder => Hearings.Of(recorder.Unit))
            .Any(hearing => hearing.Territory != territory && hearing.Last > head.Time && hearing.First <= Bounds.RetainedAfter);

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
    public async Task<List<StoredFinding>> FindingsAsync(long after, long through) =>
        (await FindingsUnderAnyNameAsync(after, through)).FindAll(AnswersFor);

    /// <summary>The same, with those that the territories which once had its recorders answer for.</summary>
    public async Task<List<StoredFinding>> FindingsUnderAnyNameAsync(long after, long through)
    {
        List<StoredFinding> findings = [];

        // A recorder that only an earlier version had may have brought findings from territories of its own.
        var recorders = Hearings.OfOtherUnits.Any() ? (await VersionsFromAsync(after)).SelectMany(one => one.Territory.Recorders) : [];
        var theirs = recorders.SelectMany(recorder => Hearings.Of(recorder.Unit), (_, hearing) => hearing.Territory);
        foreach (var name in Hearings.FormerNames.Prepend(Name).Union(theirs).Where(name => name != ""))
            findings.AddRange(await Store.Verdicts.FindingsAsync(new VerdictRange(name, after, through), Cancel));
        return [.. findings.OrderBy(row => !AnswersFor(row)).DistinctBy(row => row.Finding.Key)];
    }

    /// <summary>A finding that goes with no site is its holder's. If that has been renamed, it falls to the new name.</summary>
    public bool AnswersFor(StoredFinding row)
    {
        if (LeftAt is not null) return row.Finding.Territory == Name || Territory.HasSiteOf(row.Finding);
        var owner = Railroad.OwnerOf(row.Finding) ?? Railroad.Named(row.Holder);
        return owner is null ? Bounds.InForceFrom != Times.Never : owner.Name == Name;
    }
}
