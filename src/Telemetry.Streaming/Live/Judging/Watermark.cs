namespace Telemetry.Streaming.Live.Judging;

/// <summary>Decides how far a live territory's event time may run.</summary>
internal sealed class Watermark(long lateness)
{
    /// <summary>A clock may be this far ahead of ours before it is called wrong.</summary>
    public const long Tolerance = Times.Minute;

    /// <summary>Events dated up to this far ahead wait in memory for their time; later ones wait in the store.</summary>
    public const long HeldAhead = Times.Hour;

    /// <summary>Events older than this when they arrive are history, which says nothing of the time since.</summary>
    private const long Recent = 5 * Times.Minute;

    private long _newest = Times.Never;
    private long _arrivedAt;

    /// <summary>The territory is reporting as things happen, so its quiet means that nothing has.</summary>
    public bool IsFollowing => _arrivedAt - _newest <= Recent;

    /// <param name="newest">The newest event that is not from the future.</param>
    /// <param name="caughtUpAt">The last moment at which all input was known to have been read.</param>
    public long Reach(long newest, long now, long caughtUpAt)
    {
        if (newest > _newest) (_newest, _arrivedAt) = (newest, now);

        // Quiet is added to the newest event, not taken from our clock: a territory that is always behind keeps its own pace.
        var reach = _newest + Math.Max(0, caughtUpAt - _arrivedAt) - lateness;
        return Math.Min(IsFollowing ? reach : Math.Min(reach, _newest), now - lateness);
    }
}
