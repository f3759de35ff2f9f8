using System.Buffers;
using System.Runtime.ExceptionServices;
using System.Threading.Channels;
using Telemetry.Detection.Ordering;
using Telemetry.Storage;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Batch;

/// <summary>An event came after its time had been judged.</summary>
internal sealed class OutOfOrderException : Exception;

/// <summary>
/// One reader feeds workers over bounded channels, and they feed one writer to the store. Each territory belongs to one worker.
/// The first failure anywhere stops them all.
/// </summary>
internal sealed class Pipeline(
    NameTable names, Railroad railroad, MaintenanceCalendar maintenance, AnalysisOptions options, FindingSpool findings,
    VerdictSpill? spill)
{
    private const int BatchEvents = 4096;
    private const int BatchesQueued = 16;
    private const int RowsPerInsert = 500_000;

    private ExceptionDispatchInfo? _failure;

    /// <param name="read">Reads all the input into the sink.</param>
    public async Task<Tally> RunAsync(Action<IEventSink> read, CancellationToken cancel)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var count = Math.Clamp(railroad.Territories.Count, 1, options.Workers);
        var queues = Enumerable.Range(0, count).Select(_ => Channel.CreateBounded<ArraySegment<Event>>(BatchesQueued)).ToArray();
        var toStore = options.Store is null ? null : Channel.CreateBounded<ArraySegment<Event>>(BatchesQueued * 4);
        var tallies = new Tally[count];

        async Task Guard(Func<Task> work)
        {
            try
            {
                await work();
            }
            catch (Exception e)
            {
                Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(e), null);
                await stop.CancelAsync();
            }
        }

        Task OnThread(Action work) => Guard(() => Threads.Run(work));

        var writer = toStore is null ? Task.CompletedTask : Guard(() => WriteAsync(toStore.Reader, options.Store!, stop.Token));
        var workers = queues.Select((queue, index) => OnThread(() => tallies[index] = Work(queue.Reader, toStore?.Writer, stop.Token)))
            .ToList();
        await OnThread(() =>
        {
            var router = new Router(WorkerOf(count), [.. queues.Select(queue => new Batcher(queue.Writer, stop.Token))]);
            var locomotives = new LocomotiveRouter(railroad, names, router);
            read(locomotives);
            locomotives.Flush();
            if (locomotives.IsConfused) throw new OutOfOrderException();
            router.Flush();
            foreach (var queue in queues) queue.Writer.Complete();
        });
        await Task.WhenAll(workers);
        toStore?.Writer.Complete();
        await writer;
        _failure?.Throw();
        return new Tally(tallies.Sum(tally => tally.Repeats), [.. tallies.SelectMany(tally => tally.NeverReported)]);
    }

    /// <summary>By the id of a territory's name.</summary>
    private int[] WorkerOf(int count)
    {
        List<int> ids = [.. railroad.Territories.Select(territory => names.Intern(territory.Name))];
        var workers = new int[ids.DefaultIfEmpty().Max() + 1];
        for (var index = 0; index < ids.Count; index++) workers[ids[index]] = index % count;
        return workers;
    }

    private Tally Work(ChannelReader<ArraySegment<Event>> queue, ChannelWriter<ArraySegment<Event>>? toStore, CancellationToken stop)
    {
        var stored = toStore is null ? null : new Batcher(toStore, stop);
        var lanes = new Lanes(names, railroad, new SpooledVerdicts(findings, spill), stored, maintenance);
        while (queue.WaitToReadAsync(stop).AsTask().GetAwaiter().GetResult())
        {
            while (!stop.IsCancellationRequested && queue.TryRead(out var batch))
            {
                lanes.Accept(batch);
                ArrayPool<Event>.Shared.Return(batch.Array!);
            }
        }

        var tally = lanes.Finish();
        stored?.Flush();
        return tally;
    }

    /// <summary>Fills one insert while ClickHouse works on the one before.</summary>
    private async Task WriteAsync(ChannelReader<ArraySegment<Event>> queue, Store store, CancellationToken stop)
    {
        var (filling, sending, insert) = (new EventRows(names), new EventRows(names), Task.CompletedTask);
        try
        {
            await foreach (var batch in queue.ReadAllAsync(stop))
            {
                filling.Accept(batch);
                ArrayPool<Event>.Shared.Return(batch.Array!);
                if (filling.Count < RowsPerInsert) continue;
                await insert;
                (filling, sending) = (sending, filling);
                insert = store.WriteAsync(sending, stop);
            }

            await store.WriteAsync(filling, stop);
        }
        finally
        {
            await insert;
        }
    }

    private sealed class Router(int[] workerOf, Batcher[] workers) : IEventSink
    {
        public void Accept(ReadOnlySpan<Event> events)
        {
            foreach (ref readonly var routed in events) workers[workerOf[routed.Addressee()]].Add(routed);
        }

        public void Flush() => Array.ForEach(workers, worker => worker.Flush());
    }

    /// <summary>Gathers events into pooled arrays, and waits when the channel is full.</summary>
    private sealed class Batcher(ChannelWriter<ArraySegment<Event>> channel, CancellationToken stop) : IEventSink
    {
        private Event[] _batch = ArrayPool<Event>.Shared.Rent(BatchEvents);
        private int _count;

        public void Accept(ReadOnlySpan<Event> events)
        {
            foreach (ref readonly var added in events) Add(added);
        }

        public void Add(in Event added)
        {
            _batch[_count++] = added;
            if (_count == _batch.Length) Flush();
        }

        public void Flush()
        {
            stop.ThrowIfCancellationRequested();
            var full = new ArraySegment<Event>(_batch, 0, _count);
            if (!channel.TryWrite(full)) channel.WriteAsync(full, stop).AsTask().GetAwaiter().GetResult();
            (_batch, _count) = (ArrayPool<Event>.Shared.Rent(BatchEvents), 0);
        }
    }
}
