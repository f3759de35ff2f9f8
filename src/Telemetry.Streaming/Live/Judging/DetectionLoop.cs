using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Telemetry.Detection.History;
using Telemetry.Streaming.Live.Notifying;

namespace Telemetry.Streaming.Live.Judging;

/// <summary>The one thread that judges every territory that this instance holds. Other threads leave it orders.</summary>
internal sealed class DetectionLoop(LiveContext context, StoreWriter writer, Notifier notifier, Loader loader, long buffer) : IDisposable
{
    private const int TickMilliseconds = 20;

    // Bounded by its callers, who stop while IsFull.
    private readonly BlockingCollection<Action> _orders = [];
    private readonly Dictionary<int, TerritoryTask> _territories = [];
    private readonly Dictionary<int, List<Event>> _sorted = [];
    private Railroad _railroad = new([]);
    private long _ordered;
    private long _queued;
    private volatile int _held;
    private volatile int _loading = -1;
    private (TaskCompletionSource Done, long Since)? _finishing;

    /// <summary>Events that have been taken in but not yet judged.</summary>
    public long Backlog => Interlocked.Read(ref _ordered) + Interlocked.Read(ref _queued);

    public bool IsFull => Backlog + writer.Backlog >= buffer;

    public int Held => _held;

    /// <summary>How many territories are not yet loaded; negative before any were assigned.</summary>
    public int Loading => _loading;

    /// <summary>Stands for intake that comes straight to this process, which is caught up unless it is being turned away.</summary>
    public SourceProgress Direct { get; } = new();

    /// <summary>Completes once the events are durable.</summary>
    public Task SubmitAsync(List<Event> events, bool hurry)
    {
        var ack = new BatchAck(writer, hurry);
        Interlocked.Add(ref _ordered, events.Count);
        context.Instruments.Received.Add(events.Count);
        _orders.Add(() =>
        {
            Distribute(events, ack);
            Interlocked.Add(ref _ordered, -events.Count);
        });
        return ack.Durable;
    }

    /// <summary>Holds these territories from now on, and no others. Completes once all that the others left is durable.</summary>
    /// <param name="lost">The others were taken from us, rather than handed over.</param>
    public Task AssignAsync(Railroad railroad, IReadOnlyDictionary<string, SourceProgress> feeds, bool lost = false)
    {
        var ack = new BatchAck(writer, hurry: true);
        _orders.Add(() =>
        {
            Assign(railroad, feeds, lost);
            ack.Release();
        });
        return ack.Durable;
    }

    /// <summary>Judges up to the last event of each territory, once any rebuilds are done.</summary>
    public Task FinishAsync()
    {
        var finished = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _orders.Add(() => _finishing = (finished, context.Now));
        return finished.Task;
    }

    public void Run(CancellationToken stop)
    {
        var wasFull = false;
        while (true)
        {
            for (var until = context.Now + TickMilliseconds; until - context.Now is > 0 and <= TickMilliseconds and var left;)
            {
                if (_orders.TryTake(out var order, (int)left, stop)) order();
            }

            if (!IsFull) Direct.CaughtUpAt = context.Now;
            else if (!wasFull) context.Log.PushingBack();
            wasFull = IsFull;
            Tick(stop);
        }
    }

    public void Dispose()
    {
        foreach (var territory in _territories.Values)
        {
            territory.Release(lost: false);
            territory.Dispose();
        }

        _orders.Dispose();
    }

    private void Tick(CancellationToken stop)
    {
        // A feed says that it is caught up once it has left its events here, so those go first.
        var now = context.Now;
        for (var count = _orders.Count; count > 0 && _orders.TryTake(out var order); count--) order();

        var (queued, loading, survey) = (0L, 0, loader.LocomotivePoller.Tick(_territories.Values, stop));
        foreach (var territory in _territories.Values)
        {
            if (survey is not null) territory.Learn(survey);
            territory.Tick(_railroad, context.Now, Math.Min(territory.SourceProgress.CaughtUpAt, now));
            (queued, loading) = (queued + territory.Queued, loading + (territory.IsLoaded ? 0 : 1));
        }

        Interlocked.Exchange(ref _queued, queued);
        if (_loading >= 0) _loading = loading;
        if (_finishing is not var (done, since) || !_territories.Values.All(territory => territory.IsSettled)) return;
        if (loader.LocomotivePoller.TriedAt < since && _territories.Values.Any(territory => territory.Visitors.Any())) return;
        foreach (var territory in _territories.Values) territory.Finish(context.Now);
        done.SetResult();
        _finishing = null;
    }

    private void Distribute(List<Event> events, BatchAck ack)
    {
        foreach (ref readonly var arrived in CollectionsMarshal.AsSpan(events))
            (CollectionsMarshal.GetValueRefOrAddDefault(_sorted, arrived.Territory, out _) ??= []).Add(arrived);

        var now = context.Now;
        foreach (var (id, own) in _sorted)
        {
            if (_territories.TryGetValue(id, out var territory)) territory.Receive(CollectionsMarshal.AsSpan(own), ack, now);
            else StoreUnjudged(CollectionsMarshal.AsSpan(own));
            if (id == NameTable.Empty) context.Instruments.Unlisted.Add(own.Count);
        }

        _sorted.Clear();
        ack.Release();
    }

    private void StoreUnjudged(Span<Event> events)
    {
        List<Event> fresh = [];
        new EventWindow(null, context.Names).Add(events, fresh);
        writer.Add(CollectionsMarshal.AsSpan(fresh));
    }

    private void Assign(Railroad railroad, IReadOnlyDictionary<string, SourceProgress> feeds, bool lost)
    {
        _railroad = railroad;

        // Events that were waiting for a territory to load. Merely storing them would make them history, which no one is told of.
        List<(Event[] Events, BatchAck BatchAck)> waiting = [];
        foreach (var (id, held) in _territories)
        {
            if (feeds.ContainsKey(held.Territory.Name) && railroad.Named(held.Territory.Name)?.Fingerprint == held.Territory.Fingerprint)
                continue;

            var unjudged = held.Release(lost);
            if (held.SourceProgress.IsHandedOver) unjudged.ForEach(batch => batch.BatchAck.Abandon());
            else waiting.AddRange(unjudged);
            held.Dispose();
            _territories.Remove(id);
        }

        foreach (var (name, feed) in feeds)
        {
            ref var held = ref CollectionsMarshal.GetValueRefOrAddDefault(_territories, context.Names.Intern(name), out _);
            (held ??= new TerritoryTask(context, railroad.Named(name)!, writer, notifier, loader)).SourceProgress = feed;
        }

        foreach (var (events, ack) in waiting) Distribute([.. events], ack);
        (_held, _loading) = (_territories.Count, _territories.Values.Count(territory => !territory.IsLoaded));
    }
}
