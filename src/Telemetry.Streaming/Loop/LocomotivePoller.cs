using Telemetry.Storage.Live;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Tasks;

namespace Telemetry.Streaming.Loop;

/// <summary>Asks the store about once a second, for all of an instance's territories, where their locomotives have been.</summary>
internal sealed class LocomotivePoller(LiveContext context, IEventReader store, StoreJobs jobs)
{
    private const long Every = Times.Second;

    /// <summary>A row shows some time after the moment that it is stamped with.</summary>
    private const long Overlap = 10 * Times.Second;

    private WallTime _beganAt = WallTime.Never;
    private int _failures;

    /// <summary>When the last poll to be over began, whether or not the store answered it.</summary>
    public WallTime TriedAt { get; private set; } = WallTime.Never;

    /// <param name="seen">Given each answer, on the loop's thread.</param>
    public void Tick(IEnumerable<TerritoryTask> tasks, Action<LocomotivePoll> seen, WallTime now, CancellationToken stop)
    {
        jobs.Poll(now);
        if (!jobs.IsIdle || now.IsWithin(Every, _beganAt)) return;
        _beganAt = now;
        var since = tasks.SelectMany(task => task.Locomotives).GroupBy(tracked => tracked.Unit, tracked => tracked.CheckedAt)
            .ToDictionary(unit => unit.Key, unit => unit.Aggregate(WallTime.Earlier));
        if (since.Count == 0) TriedAt = now;
        else jobs.Add("locomotives' moves", () => PollAsync(since, now, stop), Answered, stop, hurry: false);

        void Answered(LocomotivePoll? poll)
        {
            TriedAt = _beganAt;
            if (poll is not null) seen(poll);
        }
    }

    private async Task<LocomotivePoll?> PollAsync(Dictionary<string, WallTime> since, WallTime beganAt, CancellationToken stop)
    {
        var earliest = since.Values.Where(at => at != WallTime.Never).Aggregate(beganAt, WallTime.Earlier);
        try
        {
            var moves = await store.MovesAsync(
                [.. since.Select(entry => (entry.Key, entry.Value == WallTime.Never))], context.WallNow - earliest + Overlap, stop);
            _failures = 0;
            return new LocomotivePoll(beganAt, since, moves.ToLookup(move => move.Unit));
        }
        catch (SigtelException e)
        {
            if (++_failures % 10 == 1) context.Log.CannotLoad("locomotives' moves", e.Message);
            return null;
        }
    }
}
