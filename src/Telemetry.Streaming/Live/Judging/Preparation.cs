using Telemetry.Storage;
using Telemetry.Storage.Actions;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;

namespace Telemetry.Streaming.Live.Judging;

/// <summary>
/// Stores the snapshots that a service will start from under a new release or territory file. It takes no claim and publishes
/// nothing, so the old service can go on alerting meanwhile.
/// </summary>
internal sealed class Preparation(Store store, Railroad railroad, TimeProvider clock)
{
    private readonly NameTable _names = new();

    /// <returns>How many territories needed it.</returns>
    public async Task<int> RunAsync(Action<double> progress, CancellationToken cancel)
    {
        // A snapshot vouches that all before it was published. Only a claim under a new fingerprint leaves that time alone anyway.
        var claims = await new StoredOwnership(store).ClaimsAsync(cancel);
        var changed = railroad.Territories
            .Where(territory => claims.GetValueOrDefault(territory.Name)?.Fingerprint != OwnershipEpoch.FingerprintOf(territory)).ToList();

        // They are dated from before the reading, so that a late event which it missed outdates them.
        var (now, storeTime, done) = (clock.GetUtcNow().ToUnixTimeMilliseconds(), await store.NowAsync(cancel), 0);
        if (store.ClickHouse is ClickHouseServer && changed.Count > 0)
            await Task.Delay(TimeSpan.FromMilliseconds(LocomotivePoller.Overlap), clock, cancel);
        var calendar = await new StoredMaintenance(store).CalendarAsync(cancel);
        await Parallel.ForEachAsync(changed, cancel, async (territory, stop) =>
        {
            var (fingerprint, maintenance) = (OwnershipEpoch.FingerprintOf(territory), calendar.Of(territory));
            var start = await new StoredEvents(store, _names, railroad, territory).SnapshotAsync(fingerprint, maintenance, now, stop);
            var replay = await Replay.RunAsync(store, _names, railroad, territory, maintenance, start, after: Times.End, now, stop);
            await store.WriteAsync(
                new SnapshotRows(storeTime).With(replay.Snapshots.Select(snapshot => (territory.Name, fingerprint, snapshot))), stop);
            progress((double)Interlocked.Increment(ref done) / changed.Count);
        });
        return changed.Count;
    }
}
