using Telemetry.Storage.Tables;
using Telemetry.Streaming.Live.Judging;

namespace Telemetry.Streaming.Kafka;

/// <summary>
/// One partition of the events topic while this instance holds it: what has been read from it, and how much of that is durable.
/// </summary>
/// <param name="committed">Where the group left off; null for a new group.</param>
internal sealed class HeldPartition(int index, long? committed) : IDisposable
{
    private readonly Queue<(long Next, int Weight, Task Done)> _sent = [];
    private readonly CancellationTokenSource _released = new();

    public int Index { get; } = index;

    public SourceProgress SourceProgress { get; } = new();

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

    /// <summary>The delivery number that a run of one-event records shares; null after any other record.</summary>
    public ushort? Run { get; set; }

    public bool AtEnd { get; set; }

    public long LastAtEnd { get; set; }

    /// <summary>Since when its leader has been reachable; null while it is not.</summary>
    public long? ReachableSince { get; private set; } = 0;

    public long Lag { get; private set; }

    public bool HasUnsent => Next != SentThrough || Rejections.Count > 0;

    public Task AllDone => Task.WhenAll(_sent.Select(batch => batch.Done));

    private long? SentThrough { get; set; } = committed;

    /// <summary>What has been gathered is on its way, and is durable when the task completes.</summary>
    public void Sent(Task done)
    {
        var weight = Own.Count + Strays.Count + Rejections.Sum(rejection => rejection.Weight);
        _sent.Enqueue((Next!.Value, weight, done));
        (InFlight, SentThrough, Own, Strays, Rejections, Hops) = (InFlight + weight, Next, [], [], [], 0);
    }

    public void Collect()
    {
        while (_sent.TryPeek(out var batch) && batch.Done is { IsCompleted: true, IsCanceled: false })
        {
            batch.Done.GetAwaiter().GetResult();
            (Durable, InFlight) = (batch.Next, InFlight - batch.Weight);
            _sent.Dequeue();
        }
    }

    public void Observe(PartitionFigures figures, long now)
    {
        ReachableSince = figures.IsReachable ? ReachableSince ?? now : null;
        Lag = Math.Max(0, figures.End - (Next ?? figures.Start));
    }

    public void Doubt(long now) => ReachableSince = ReachableSince is null ? null : now;

    public void Dispose()
    {
        _released.Cancel();
        _released.Dispose();
    }
}
