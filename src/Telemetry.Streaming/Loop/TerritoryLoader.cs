using Telemetry.Storage.Live;
using Telemetry.Streaming.Actions;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Recovery;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Tasks;

namespace Telemetry.Streaming.Loop;

/// <summary>Does the store's part of restoring and rebuilding territories, off the loop's thread.</summary>
/// <param name="damaged">Told when findings prove to cite events that the store has lost.</param>
internal sealed class TerritoryLoader(
    LiveContext context, LiveStore store, IOperatorActionSource actions, string claimant, IReadOnlyList<string> receivers,
    Action<string> damaged)
{
    private readonly OwnershipClaimer _claimer = new(context, store, claimant, receivers);
    private readonly StateRestorer _restorer = new(context, store);

    public MaintenanceCalendar Maintenance => actions.Current.Maintenance;

    public async Task<TaskInput> RestoreAsync(Railroad railroad, Territory territory, WallTime assignedAt, CancellationToken cancel)
    {
        // No territory may be judged before its maintenance windows are known.
        await actions.RefreshAsync(cancel);
        var claimed = await _claimer.ClaimAsync(railroad, territory, assignedAt, cancel);
        return new TaskInput.Restored(
            claimed, await TimedAsync(territory, () => _restorer.RestoreAsync(railroad, territory, claimed, Maintenance, cancel)));
    }

    public async Task<TaskInput> RebuildAsync(Railroad railroad, TaskEffect.Rebuild asked, CancellationToken cancel) =>
        new TaskInput.Rebuilt(await TimedAsync(
            asked.Territory,
            () => _restorer.RebuildAsync(railroad, asked.Territory, asked.Claimed, asked.Causes, asked.Floor, asked.Maintenance, cancel)));

    public Task<List<RemovedTerritory>> FindRemovedAsync(Assignment assignment, CancellationToken cancel) =>
        new RemovedTerritories(store, _claimer, claimant)
            .FindAsync(assignment.Railroad, name => assignment.SourceOf(name) is not null, cancel);

    private async Task<Restoration> TimedAsync(Territory territory, Func<Task<Restoration>> restore)
    {
        using var activity = context.Instruments.Traces.StartActivity("rebuild territory")?.SetTag("sigtel.territory", territory.Name);
        var started = context.Clock.GetTimestamp();
        var restoration = await restore();
        context.Instruments.RebuildTime.Record(context.Clock.GetElapsedTime(started).TotalSeconds);
        if (restoration.Damage is { } damage) damaged(damage);
        return restoration;
    }
}
