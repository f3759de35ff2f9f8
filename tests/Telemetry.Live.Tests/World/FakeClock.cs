namespace Telemetry.Live.Tests;

/// <summary>One instance's view of the simulated time. Its timers fire only when it is stepped, so a frozen instance's do not.</summary>
/// <param name="skew">How far ahead it is, in milliseconds.</param>
internal sealed class FakeClock(Func<long> now, long skew = 0) : TimeProvider
{
    private readonly List<OneShot> _timers = [];

    public override long TimestampFrequency => 1000;

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(now() + skew);

    public override long GetTimestamp() => now();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        Assert.Equal(Timeout.InfiniteTimeSpan, period);
        _timers.Add(new OneShot(now() + (long)dueTime.TotalMilliseconds, () => callback(state)));
        return _timers[^1];
    }

    public void FireTimers()
    {
        while (_timers.Find(timer => timer.DueAt <= now()) is { } due)
        {
            _timers.Remove(due);
            if (!due.IsDisposed) due.Fire();
        }
    }

    private sealed class OneShot(long dueAt, Action fire) : ITimer
    {
        public long DueAt => dueAt;

        public Action Fire => fire;

        public bool IsDisposed { get; private set; }

        public bool Change(TimeSpan dueTime, TimeSpan period) => throw new NotSupportedException();

        public void Dispose() => IsDisposed = true;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }
}
