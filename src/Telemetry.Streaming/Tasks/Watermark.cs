using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Tasks;

/// <summary>Decides how far a live territory's event time may run.</summary>
internal sealed class Watermark
{
    /// <summary>A clock may be this far ahead of ours before it is called wrong.</summary>
    public const long Tolerance = Times.Minute;

    private long _newest = Times.Never;
    private WallTime _arrivedAt;

    /// <summary>The territory is reporting as things happen, so its quiet means that nothing has.</summary>
    public bool IsFollowing => _arrivedAt.AsEventTime - _newest <= TerritoryHearings.Recent;

    /// <param name="newest">The newest event that is not from the future.</param>
    /// <param name="caughtUpAt">The last moment at which all input was known to have been read.</param>
    public long Advance(long newest, WallTime now, WallTime caughtUpAt, long lateness)
    {
        if (newest > _newest) (_newest, _arrivedAt) = (newest, now);

        // Quiet is added to the newest event, not taken from our clock: a territory that is always behind keeps its own pace.
        var runOn = _newest + Math.Max(0, caughtUpAt - _arrivedAt) - lateness;
        return Math.Min(IsFollowing ? runOn : Math.Min(runOn, _newest), now.AsEventTime - lateness);
    }
}
