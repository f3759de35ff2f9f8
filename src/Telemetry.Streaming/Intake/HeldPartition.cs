using Telemetry.Storage.Tables;
using Telemetry.Streaming.Loop;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Writing;

namespace Telemetry.Streaming.Intake;

/// <summary>
/// One partition of the events topic while this instance holds it: what has been read from it, and how much of that is durable.
/// </summary>
/// <param name="committed">Where the group left off; null for a new group.</param>
internal sealed class HeldPartition(int index, long? committed) : IDisposable
{
    private readonly Queue<(long Next, int Weight, BatchAck Own, List<Task> Forwarded)> _sent = [];
    private readonly CancellationTokenSource _released = new();

    public int Index { get; } = index;

    public SourceProgress Source { get; } = new();

    public CancellationToken Released => _released.Token;

    /// <summary>The offset that should come next.</summary>
    public long? Next { get; set; } = committed;

    public long? Committed { get; set; } = committed;

    public long? Durable { get; private set; } = committed;

    /// <summary>Events and rejections that have been sent on but are not yet durable.</summary>
    public long InFlight { get; private set; }

    public List<Event> Own { get; private set; } = [];

    public List<Event> Strays { get; private set; } = [];

    public List<Rejection> Rejections { get; private set; } = [];

    /// <summary>The most times that any of <see cref="Strays"/> has been forwarded already.</summary>
    public int Hops { get; set; }

    /// <summary>When the first of <see cref="Strays"/> that had been forwarded already was read; null if none had.</summary>
    public WallTime? ReturnedAt { get; set; }

    /// <summary>The delivery number that a run of one-event records shares; null after any other record.</summary>
    public ushort? Run { get; set; }

    public bool AtEnd { get; set; }

    public WallTime LastAtEnd { get; set; } = WallTime.Never;

    /// <summary>Since when its leader has been reachable; null while it is not.</summary>
    public WallTime? ReachableSince { get; private set; } = WallTime.Never;

    public long Lag { get; private set; }

    public bool HasUnsent => Next != SentThrough || Rejections.Count > 0;

    /// <summary>No more of what was sent can become durable.</summary>
    public bool IsDone => !_sent.TryPeek(out var first) || first.Own.IsAbandoned;

    private long? SentThrough { get; set; } = committed;

    /// <summary>What has been gathered is on its way: its own events to the store, and the rest to the broker.</summary>
    public void Sent(BatchAck own, List<Task> forwarded)
    {
        var weight = Own.Count + Strays.Count + Rejections.Sum(rejection => rejection.Weight);
        _sent.Enqueue((Next!.Value, weight, own, forwarded));
        (InFlight, SentThrough, Own, Strays, Rejections, Hops) = (InFlight + weight, Next, [], [], [], 0);
        ReturnedAt = null;
    }

    public void Collect()
    {
        while (_sent.TryPeek(out var batch) && batch.Own.IsDurable && batch.Forwarded.TrueForAll(sending => sending.IsCompleted))
        {
            batch.Forwarded.ForEach(sending => sending.GetAwaiter().GetResult());
            (Durable, InFlight) = (batch.Next, InFlight - batch.Weight);
            _sent.Dequeue();
        }
    }

    public void Observe(bool isReachable, long start, long end, WallTime now)
    {
        ReachableSince = isReachable ? ReachableSince ?? now : null;
        Lag = Math.Max(0, end - (Next ?? start));
    }

    public void Doubt(WallTime now) => ReachableSince = ReachableSince is null ? null : now;

    public void Dispose()
    {
        _released.Cancel();
        _released.Dispose();
    }
}
