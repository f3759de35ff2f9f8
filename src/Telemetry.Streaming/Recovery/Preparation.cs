using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Recovery;

/// <summary>
/// Gives a checkpoint to each territory that has none lately, which spares its next start a scan of its events. It takes no claim and
/// publishes nothing, so a service can go on alerting meanwhile.
/// </summary>
internal sealed class Preparation(LiveContext context, LiveStore store, Railroad railroad, MaintenanceCalendar maintenance)
{
    /// <returns>How many territories are new to this release or have a changed file.</returns>
    public async Task<int> RunAsync(Action<double> progress, CancellationToken cancel)
    {
        var claims = await store.States.ClaimsAsync(cancel);
        var changed = railroad.Territories
            .Where(territory => claims.GetValueOrDefault(territory.Name)?.Fingerprint != context.FingerprintOf(territory)).ToList();
        foreach (var (index, territory) in changed.Index())
        {
            await PrepareAsync(territory, cancel);
            progress((index + 1.0) / changed.Count);
        }

        return changed.Count;
    }

    private async Task PrepareAsync(Territory territory, CancellationToken cancel)
    {
        var hearings = await TerritoryHearings.ReadAsync(store.Events, territory, cancel);
        var newest = await hearings.NewestAsync(store.Events, context.Now, cancel);
        var versions = new TerritoryVersions(territory.Name, await store.States.UsesAsync(territory.Name, cancel));
        var claim = new OwnershipClaim(territory.Name, Revision: 0, "", SettledThrough: newest);
        var source = new HistorySource(context, store, railroad, maintenance, cancel);
        var history = await StoredHistory.OpenAsync(source, territory, claim, versions);
        var start = await new StartingPoints(history).FindAsync(newest, known: []);

        // At the lowest revision, it never replaces one that a service has stored.
        if (start.NewCheckpoint is { } derived)
        {
            await store.Writer.WriteAsync(
                new RowBatch { Checkpoints = [new StoredSnapshot(territory.Name, derived, context.Build, 0)] }, cancel);
        }
    }
}
