using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Tasks;

namespace Telemetry.Streaming.Loop;

/// <summary>Finds out that a territory has been claimed from under this instance, even while there is nothing to write for it.</summary>
internal sealed class ClaimWatcher(LiveContext context, IStateStore store, StoreJobs jobs)
{
    private const long Every = 5 * Times.Second;

    private WallTime _beganAt = WallTime.Never;

    public void Tick(IEnumerable<TerritoryTask> tasks, WallTime now, CancellationToken stop)
    {
        jobs.Poll(now);
        if (!jobs.IsIdle || now.IsWithin(Every, _beganAt)) return;
        _beganAt = now;
        jobs.Add("claims", () => store.ClaimsAsync(stop), Check, stop, hurry: false);

        void Check(IReadOnlyDictionary<string, OwnershipClaim> claims)
        {
            foreach (var task in tasks) task.Epoch?.EndIfOutranked(claims, context.Log);
        }
    }
}
