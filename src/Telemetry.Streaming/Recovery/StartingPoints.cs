using Telemetry.Storage.Live;
using Telemetry.Streaming.Ownership;
using Telemetry.Storage.Tables;

namespace Telemetry.Streaming.Recovery;

internal enum StartKind
{
    /// <summary>From the first event, or from a snapshot of this build and version.</summary>
    Exact,
    FromCheckpoint,

    /// <summary>From each point's last report in the store. No train is known, and nothing has been learned.</summary>
    FromReadings,
}

/// <param name="Snapshot">Null to start from the first event.</param>
/// <param name="Versions">The one in force at the start, and all that follow.</param>
internal sealed record StartingPoint(StartKind Kind, Snapshot? Snapshot, List<TerritoryVersion> Versions)
{
    public long Time => Snapshot?.Time ?? Times.Never;

    /// <summary>It may know less of some recorder than the first judge did.</summary>
    public bool MayLackValues { get; init; }

    /// <summary>Set if it was worked out from the events, at a time when a checkpoint is due. Storing it spares doing that again.</summary>
    public Snapshot? NewCheckpoint => Kind == StartKind.FromReadings && Time == Checkpoint.DueBy(Time) ? Snapshot : null;
}

/// <summary>Finds the latest state from which a territory can be judged, so that the work does not grow with its history.</summary>
internal sealed class StartingPoints(StoredHistory history)
{
    /// <param name="after">Verdicts after this time must be right.</param>
    /// <param name="known">The territory's head, or states that are newer than the store's.</param>
    public async Task<StartingPoint> FindAsync(long after, IReadOnlyList<Snapshot> known)
    {
        after = Math.Min(after, history.FitsThrough);
        var latest = await LatestAsync(after, known);

        // Checkpoints that a judge took are far apart only where there are no events between them.
        var judgedThrough = latest?.Checkpoint?.Trains is null ? (long?)null : latest.Time;
        if (latest is { State: [] } && latest.Time > after - HistoryBounds.WarmUp)
            latest = await LatestAsync(after - HistoryBounds.WarmUp, known) ?? (history.Bounds.HasLostEvents ? latest : null);

        var stateKnownAt = latest is null ? null : judgedThrough ?? (long?)latest.Time;
        if (history.Bounds.SkipTo(after, stateKnownAt) is { } time) return await FromReadingsAsync(time);

        var inForce = await history.VersionsFromAsync(latest?.Time ?? Times.Never);
        if (latest is null) return new StartingPoint(StartKind.Exact, null, inForce);

        var checkpoint = latest.Checkpoint!;
        var newcomers = inForce.SelectMany(version => version.Territory.Recorders)
            .ExceptBy(checkpoint.Units.Select(readings => readings.Unit), recorder => recorder.Unit).ToList();
        var scan = new StoredReadings(history, known.MaxBy(one => one.Time)?.Checkpoint);
        var theirReadings = await scan.OfAsync(newcomers, latest.Time);
        checkpoint = checkpoint with { Units = [.. checkpoint.Units, .. theirReadings] };
        var kind = latest.State is [] ? StartKind.FromCheckpoint : StartKind.Exact;
        return new StartingPoint(kind, latest with { Checkpoint = checkpoint }, inForce) { MayLackValues = scan.MayLackValues };
    }

    /// <summary>
    /// From the first event; or if retention has deleted some, from the readings of the first checkpoint that all later ones follow.
    /// </summary>
    public async Task<StartingPoint> EarliestAsync()
    {
        await history.Bounds.FindOldestAsync(history.Store.States, floor: null, history.Cancel);
        return history.Bounds.HasLostEvents
            ? await FromReadingsAsync(history.Bounds.Oldest)
            : new StartingPoint(StartKind.Exact, null, await history.VersionsFromAsync(Times.Never));
    }

    /// <summary>The time of the last checkpoint that was judged under the maintenance windows as they now are.</summary>
    public async Task<long> LastFittingAsync(long through)
    {
        var stored = await history.Store.States.CheckpointTimesAsync(new VerdictRange(history.Name, Times.Never, through), history.Cancel);
        return stored.TakeWhile(one => one.Maintenance == history.Maintenance.DigestThrough(one.Time))
            .Max(one => (long?)one.Time) ?? Times.Never;
    }

    private async Task<StartingPoint> FromReadingsAsync(long time)
    {
        var versions = await history.VersionsFromAsync(time);
        var readings = new Checkpoint(time, await new StoredReadings(history).AllAsync(versions, time))
        {
            OpenFindings = Handovers.OpenAt(time, await history.FindingsAsync(time, time)),
        };
        var snapshot = new Snapshot(time, [], history.Maintenance.DigestThrough(time)) { Checkpoint = readings };
        return new StartingPoint(StartKind.FromReadings, snapshot, versions);
    }

    /// <returns>With no exact state, unless that is of this build and of the version that was in force.</returns>
    private async Task<Snapshot?> LatestAsync(long through, IReadOnlyList<Snapshot> known)
    {
        var latest = known.Where(one => one.Time <= through && IsSound(one) && history.IsUnbroken(history.Name, one))
            .MaxBy(one => one.Time);
        if (latest is not null && !await IsInForceAsync(latest)) latest = latest with { State = [] };
        if (latest is { State.Length: > 0 } && latest.Time >= Checkpoint.DueBy(through)) return latest;
        var stored = await StoredAsync(through);

        // One from after the floor may be of a timeline that late events have since replaced.
        var vouchedThrough = known.Max(one => (long?)one.Time) ?? Times.End;
        if (stored is { Snapshot.State.Length: > 0 } && stored.Snapshot.Time > vouchedThrough) stored = await StoredAsync(vouchedThrough);
        if (stored is null || latest?.Time >= stored.Snapshot.Time || stored.Snapshot.Time < history.Bounds.RetainedAfter) return latest;
        var isExact = stored.Territory == history.Name && stored.Build == history.Context.Build
            && IsSound(stored.Snapshot) && await IsInForceAsync(stored.Snapshot);
        return isExact ? stored.Snapshot : stored.Snapshot with { State = [] };
    }

    /// <summary>A territory that has been renamed goes on from the checkpoints of its former name.</summary>
    private async Task<StoredSnapshot?> StoredAsync(long through)
    {
        var (states, inForceFrom) = (history.Store.States, history.Bounds.InForceFrom);
        var latest = await states.CheckpointAsync(history.Name, through, history.Cancel);
        foreach (var former in inForceFrom > (latest?.Snapshot.Time ?? Times.Never) ? history.Hearings.FormerNames : [])
        {
            var theirs = await states.CheckpointAsync(former, Math.Min(through, inForceFrom), history.Cancel);
            var hasOurUnits = theirs?.Snapshot.Checkpoint!.Units
                .Any(one => history.Territory.Recorders.Exists(own => own.Unit == one.Unit));
            if (hasOurUnits != true || theirs!.Snapshot.Time < latest?.Snapshot.Time) continue;
            latest = theirs.Snapshot.Time == latest?.Snapshot.Time ? Merged(latest, theirs) : theirs;
        }

        return latest;
    }

    /// <summary>Its recorders may have been in several territories at that time.</summary>
    private StoredSnapshot Merged(StoredSnapshot first, StoredSnapshot second)
    {
        if (first.Territory == history.Name) return first;
        var (ours, theirs) = (first.Snapshot.Checkpoint!, second.Snapshot.Checkpoint!);
        var both = ours.With(theirs) with { Units = [.. ours.Units.UnionBy(theirs.Units, readings => readings.Unit)] };
        return first with { Snapshot = first.Snapshot with { Checkpoint = both } };
    }

    private bool IsSound(Snapshot snapshot) => snapshot.Maintenance == history.Maintenance.DigestThrough(snapshot.Time);

    private async Task<bool> IsInForceAsync(Snapshot snapshot) =>
        (await history.VersionsFromAsync(snapshot.Time))[0].Territory.Fingerprint == snapshot.Version;
}
