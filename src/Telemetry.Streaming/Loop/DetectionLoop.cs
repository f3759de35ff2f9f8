using System.Collections.Concurrent;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Tasks;
using Telemetry.Streaming.Writing;

namespace Telemetry.Streaming.Loop;

/// <summary>The one thread that judges every territory that this instance holds. Other threads leave it requests.</summary>
/// <param name="buffer">How many events may wait, here and for the store, before intake is pushed back.</param>
internal sealed class DetectionLoop(LiveContext context, StoreWriter writer, TaskManager tasks, long buffer) : IDisposable
{
    private const int TickMilliseconds = 20;

    // Bounded by its callers, who stop while IsFull.
    private readonly BlockingCollection<Action> _requests = [];
    private long _submitted;
    private long _queued;
    private volatile int _held;
    private volatile int _loading = -1;
    private bool _wasFull;
    private (TaskCompletionSource Done, WallTime Since)? _finishing;

    /// <summary>Events that have been taken in but not yet judged.</summary>
    public long Backlog => Interlocked.Read(ref _submitted) + Interlocked.Read(ref _queued);

    public bool IsFull => Backlog + writer.Backlog >= buffer;

    public int Held => _held;

    /// <summary>How many territories are not yet being judged; negative before any were assigned.</summary>
    public int Loading => _loading;

    public string? LoadFailure => tasks.Failure;

    /// <summary>Stands for intake that comes straight to this process, which is caught up unless it is being turned away.</summary>
    public SourceProgress Direct { get; } = new();

    public BatchAck Submit(List<Event> events, bool hurry)
    {
        var (ack, count) = (new BatchAck(writer, hurry), events.Count);
        Interlocked.Add(ref _submitted, count);
        context.Instruments.Received.Add(count);
        _requests.Add(() =>
        {
            tasks.Distribute(events, ack);
            Interlocked.Add(ref _submitted, -count);
        });
        return ack;
    }

    /// <returns>Durable once all that the territories which it no longer holds have left is.</returns>
    public BatchAck Assign(Assignment assignment)
    {
        var ack = new BatchAck(writer, hurry: true);
        _requests.Add(() =>
        {
            tasks.Assign(assignment);
            Count();
            ack.PartHandedToWriter();
        });
        return ack;
    }

    /// <summary>Judges up to the last event of each territory, once any rebuilds are done.</summary>
    public Task FinishAsync()
    {
        var finished = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _requests.Add(() => _finishing = (finished, context.WallNow));
        return finished.Task;
    }

    public void Run(CancellationToken stop)
    {
        while (true)
        {
            for (var until = context.Now + TickMilliseconds; until - context.Now is > 0 and <= TickMilliseconds and var left;)
            {
                if (_requests.TryTake(out var request, (int)left, stop)) request();
            }

            Tick(stop);
        }
    }

    /// <summary>One turn of the loop, with no waiting.</summary>
    public void Tick(CancellationToken stop)
    {
        var now = context.WallNow;
        if (!IsFull) Direct.CaughtUpAt = now;
        else if (!_wasFull) context.Log.PushingBack();
        _wasFull = IsFull;

        // A source says that it is caught up once it has left its events here, so those go first.
        for (var count = _requests.Count; count > 0 && _requests.TryTake(out var request); count--) request();
        tasks.Tick(now, stop);
        if (_loading >= 0) Count();

        if (_finishing is not var (done, since) || !tasks.IsSettledSince(since)) return;
        tasks.Finish();
        done.SetResult();
        _finishing = null;
    }

    public void Dispose() => _requests.Dispose();

    private void Count()
    {
        var (held, loading, queued) = (0, 0, 0L);
        foreach (var task in tasks.Tasks)
        {
            held++;
            loading += task.State is TaskState.Created or TaskState.Restoring ? 1 : 0;
            queued += task.Queued;
        }

        (_held, _loading) = (held, loading);
        Interlocked.Exchange(ref _queued, queued);
    }
}
