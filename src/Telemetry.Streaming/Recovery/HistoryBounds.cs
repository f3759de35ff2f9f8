using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Streaming.Recovery;

/// <summary>How far back a territory may be judged again, and how far what that gives can be trusted. Nothing else decides either.</summary>
internal sealed class HistoryBounds(OwnershipClaim claim, StoreLimits limits, TerritoryHearings hearings)
{
    /// <summary>Longer than any timer of the rules. A start that is not exact is this far before the first verdict that counts.</summary>
    public const long WarmUp = Times.Hour;

    /// <summary>Retention goes on deleting while the events are read.</summary>
    private const long Slack = 10 * Times.Minute;

    /// <summary>Nothing up to this time is judged again, as its events may be gone.</summary>
    public long RetainedAfter => limits.DeletedThrough == Times.Never ? Times.Never : limits.DeletedThrough + Slack;

    public bool HasLostEvents => hearings.First <= RetainedAfter;

    /// <summary>
    /// Verdicts up to this time came from another release, an analysis or events that are now damaged, so judging again may differ
    /// for reasons that are no evidence. There, only what the late events themselves change is published.
    /// </summary>
    public long SettledThrough => claim.SettledThrough;

    /// <summary>Verdicts up to this time were published under the territory's former names.</summary>
    public long InForceFrom => claim.InForceFrom;

    /// <summary>Whether all the events since a state are still there.</summary>
    public bool CanStartAt(long time) => time >= RetainedAfter || hearings.Last <= time;

    /// <summary>In time order, without what is too old to judge.</summary>
    public List<LateSpan> Clip(IEnumerable<LateSpan> late) =>
    [
        .. late.Where(span => span.Last > RetainedAfter).Select(span => span with { First = Math.Max(span.First, RetainedAfter + 1) })
            .OrderBy(span => span.First),
    ];

    public long Clip(long after) => HasLostEvents ? Math.Max(after, RetainedAfter) : after;

    /// <summary>Settled history is not read through merely to learn the state that it left. A day is, for what the rules learn.</summary>
    /// <returns>The time to start at from the last readings alone, or null to go on from <paramref name="latestState"/>.</returns>
    public long? SkipTo(long after, long? latestState)
    {
        var dayBefore = Checkpoint.DueBy(Math.Min(after, SettledThrough) - Times.Day);
        if (dayBefore > (latestState ?? hearings.First) + Times.Day) return Clip(dayBefore);
        return latestState is null && HasLostEvents ? RetainedAfter : null;
    }
}
