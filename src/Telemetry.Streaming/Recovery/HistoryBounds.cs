using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Streaming.Recovery;

/// <summary>How far back a territory may be judged again, and how far the result can be trusted. Nothing else decides either.</summary>
internal sealed class HistoryBounds(OwnershipClaim claim, StoreLimits limits, TerritoryHearings hearings)
{
    /// <summary>Longer than any timer of the rules. A start that is not exact is this far before the first verdict that counts.</summary>
    public const long WarmUp = Times.Hour;

    /// <summary>Retention goes on deleting while the events are read.</summary>
    private const long Slack = 10 * Times.Minute;

    private long _oldestState = Times.Never;

    /// <summary>Events up to this time may be gone.</summary>
    public long RetainedAfter => limits.DeletedThrough == Times.Never ? Times.Never : limits.DeletedThrough + Slack;

    public bool HasLostEvents => hearings.First <= RetainedAfter;

    /// <summary>Nothing up to this time is judged again. It is the oldest state that all the events since are still there for.</summary>
    public long Oldest => Math.Max(RetainedAfter, _oldestState);

    /// <summary>
    /// Verdicts up to this time came from another release, an analysis or events that are now damaged, so judging again may differ
    /// for reasons that are no evidence. There, only what the late events themselves change is published.
    /// </summary>
    public long SettledThrough => claim.SettledThrough;

    /// <summary>The same, and a day more after damage: a pass that reads across the hole knows less than the first judge did.</summary>
    public long DoubtedThrough => Math.Max(SettledThrough, DamagedThrough == Times.Never ? Times.Never : DamagedThrough + Times.Day);

    /// <summary>The store has reported the loss of events up to this time.</summary>
    public long DamagedThrough => limits.DamagedThrough;

    /// <summary>Verdicts up to this time were published under the territory's former names.</summary>
    public long InForceFrom => claim.InForceFrom;

    /// <summary>Finds <see cref="Oldest"/>. To start any earlier would be to start with every point unknown.</summary>
    /// <param name="floor">A state that is at hand.</param>
    public async Task FindOldestAsync(IStateStore store, Snapshot? floor, CancellationToken cancel)
    {
        if (!HasLostEvents) return;
        var oldest = floor;
        foreach (var name in (InForceFrom > RetainedAfter ? hearings.FormerNames : []).Append(claim.Territory))
        {
            var times = await store.CheckpointTimesAsync(new VerdictRange(name, RetainedAfter - 1, Times.End), cancel);
            if (times is [var first, ..] && !(oldest?.Time <= first.Time))
                oldest = (await store.CheckpointAsync(name, first.Time, cancel))?.Snapshot;
        }

        // If it rests on nothing that is gone, then all that has gone is some stray event with a wrong date.
        var restsOnLostEvents = oldest?.Checkpoint!.Units.Any(unit => unit.Times is [var earliest, ..] && earliest <= RetainedAfter);
        if (restsOnLostEvents == true) _oldestState = oldest!.Time;
    }

    /// <summary>In time order, without what is too old to judge.</summary>
    public List<LateSpan> Clip(IEnumerable<LateSpan> late) =>
        [.. late.Where(span => span.Last > Oldest).Select(span => span with { First = Math.Max(span.First, Oldest + 1) })
            .OrderBy(span => span.First)];

    public long Clip(long after) => HasLostEvents ? Math.Max(after, Oldest) : after;

    /// <summary>Where to read events from, so that none is read whose successors may be gone.</summary>
    public long ReadAfter(long time) => Math.Max(time, RetainedAfter);

    /// <summary>Settled history is not read through merely to learn the state that it left. A day is, for what the rules learn.</summary>
    /// <returns>The time to start at from the last readings alone, or null to go on from <paramref name="latestState"/>.</returns>
    public long? SkipTo(long after, long? latestState)
    {
        var dayBefore = Checkpoint.DueBy(Math.Min(after, SettledThrough) - Times.Day);
        if (dayBefore > (latestState ?? hearings.First) + Times.Day) return Clip(dayBefore);
        return latestState is null && HasLostEvents ? Oldest : null;
    }
}
