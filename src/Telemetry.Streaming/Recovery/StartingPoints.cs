using Telemetry.Storage.Live;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Streaming.Recovery;

internal enum StartKind
{
    /// <summary>From the first event, or from a snapshot of this build and version.</summary>
    Exact,
    FromCheckpoint,

    /// <summary>From each point's last report in the store. No train or open finding is known.</summary>
    FromReadings,
}

/// <param name="Snapshot">Null to start from the first event.</param>
/// <param name="Versions">The one in force at the start, and all that follow.</param>
internal sealed record StartingPoint(StartKind Kind, Snapshot? Snapshot, List<TerritoryVersion> Versions)
{
    public long Time => Snapshot?.Time ?? Times.Never;

    /// <summary>Set if it was worked out from the events, at a time when a checkpoint is due. Storing it spares doing that again.</summary>
    public Snapshot? NewCheckpoint => Kind == StartKind.FromReadings && Time == Checkpoint.DueBy(Time) ? Snapshot : null;
}

/// <summary>Finds the latest state from which a territory can be judged, so that the work does not grow with its history.</summary>
internal sealed class StartingPoints(StoredHistory history, MaintenanceSchedule maintenance)
{
    /// <param name="after">Verdicts after this time must be right.</param>
    /// <param name="known">Exact states of this build, which are newer than any that the store has of their time.</param>
    public async Task<StartingPoint> FindAsync(long after, IEnumerable<Snapshot> known)
    {
        var latest = await LatestAsync(after, known);
        if (latest is { State: [] } && latest.Time > after - HistoryBounds.WarmUp)
            latest = await LatestAsync(after - HistoryBounds.WarmUp, known) ?? (history.Bounds.HasLostEvents ? latest : null);

        if (history.Bounds.SkipTo(after, latest?.Time) is { } time) return await FromReadingsAsync(time);

        var inForce = await history.VersionsFromAsync(latest?.Time ?? Times.Never);
        if (latest is null) return new StartingPoint(StartKind.Exact, null, inForce);

        var checkpoint = latest.Checkpoint!;
        var newcomers = inForce.SelectMany(version => version.Territory.Recorders)
            .ExceptBy(checkpoint.Units.Select(readings => readings.Unit), recorder => recorder.Unit).ToList();
        checkpoint = checkpoint with { Units = [.. checkpoint.Units, .. await new StoredReadings(history).OfAsync(newcomers, latest.Time)] };
        return new StartingPoint(latest.State is [] ? StartKind.FromCheckpoint : StartKind.Exact, latest with { Checkpoint = checkpoint }, inForce);
    }

    /// <summary>
    /// From the first event; or if retention has deleted some, from the readings of the first checkpoint that all later ones follow.
    /// </summary>
    public async Task<StartingPoint> EarliestAsync()
    {
        var (versions, oldest) = (await history.VersionsFromAsync(Times.Never), history.Bounds.RetainedAfter);
        if (!history.Bounds.HasLostEvents) return new StartingPoint(StartKind.Exact, null, versions);
        var range = new VerdictRange(history.Name, oldest, oldest + Checkpoint.Every);
        var time = await history.Store.States.CheckpointTimesAsync(range, history.Cancel) is [var first, ..] ? first.Time : oldest;
        return await FromReadingsAsync(time);
    }

    /// <summary>The time of the last checkpoint that was judged under the maintenance windows as they now are.</summary>
    public async Task<long> LastFittingAsync(long through)
    {
        var stored = await history.Store.States.CheckpointTimesAsync(new VerdictRange(history.Name, Times.Never, through), history.Cancel);
        return stored.TakeWhile(one => one.Maintenance == maintenance.DigestThrough(one.Time)).Max(one => (long?)one.Time) ?? Times.Never;
    }

    private async Task<StartingPoint> FromReadingsAsync(long time)
    {
        var versions = await history.VersionsFromAsync(time);
        var readings = new Checkpoint(time, await new StoredReadings(history).AllAsync(versions, time));
        return new StartingPoint(StartKind.FromReadings, new Snapshot(time, [], maintenance.DigestThrough(time)) { Checkpoint = readings }, versions);
    }

    /// <returns>With no exact state, unless that is of this build and of the version that was in force.</returns>
    private async Task<Snapshot?> LatestAsync(long through, IEnumerable<Snapshot> known)
    {
        Snapshot? latest = null;
        foreach (var snapshot in known.Where(one => one.Time <= through && IsSound(one)).OrderByDescending(one => one.Time))
        {
            if (latest is null && await IsInForceAsync(snapshot)) latest = snapshot;
        }

        if (latest?.Time >= Checkpoint.DueBy(through)) return latest;
        var stored = await history.Store.States.CheckpointAsync(history.Name, through, history.Cancel);
        if (stored is null || latest?.Time >= stored.Snapshot.Time || !history.Bounds.CanStartAt(stored.Snapshot.Time)) return latest;
        var isExact = stored.Build == history.Context.Build && IsSound(stored.Snapshot) && await IsInForceAsync(stored.Snapshot);
        return isExact ? stored.Snapshot : stored.Snapshot with { State = [] };
    }

    private bool IsSound(Snapshot snapshot) =>
        history.Bounds.CanStartAt(snapshot.Time) && snapshot.Maintenance == maintenance.DigestThrough(snapshot.Time);

    private async Task<bool> IsInForceAsync(Snapshot snapshot) =>
        (await history.VersionsFromAsync(snapshot.Time))[0].Territory.Fingerprint == snapshot.Version;
}
