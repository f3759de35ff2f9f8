namespace Telemetry.Streaming.Runtime;

/// <summary>A moment by this machine's clock. Event time is a plain number of Unix milliseconds, and the two mix only by name.</summary>
internal readonly record struct WallTime(long UnixMilliseconds)
{
    public static WallTime Never { get; } = new(Times.Never);

    /// <summary>What a recorder with a true clock would stamp on an event now.</summary>
    public long AsEventTime => UnixMilliseconds;

    public static long operator -(WallTime later, WallTime earlier) => later.UnixMilliseconds - earlier.UnixMilliseconds;

    public static WallTime operator +(WallTime time, long duration) => new(time.UnixMilliseconds + duration);

    public static bool operator <(WallTime a, WallTime b) => a - b < 0;

    public static bool operator >(WallTime a, WallTime b) => a - b > 0;

    public static WallTime Earlier(WallTime a, WallTime b) => a < b ? a : b;

    public static WallTime Later(WallTime a, WallTime b) => a > b ? a : b;

    /// <summary>False too if the clock has been set back since, so that nothing waits for it to catch up.</summary>
    public bool IsWithin(long duration, WallTime since) => this - since is >= 0 and var passed && passed < duration;
}
