using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Actions;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Writing;

namespace Telemetry.Streaming.Notifying;

/// <summary>
/// Delivers announcements to one receiver, in order, until each is taken. The findings table is the durable queue: only how far
/// each territory has been delivered is recorded. So what overflows memory, or outlives the process, is read back from there.
/// </summary>
internal sealed class Outbox(
    LiveContext context, Receiver receiver, IVerdictReader store, StoreWriter writer, Func<OperatorActions> actions,
    int capacity = 20_000) : IDisposable
{
    private readonly Lock _changing = new();
    private readonly SemaphoreSlim _added = new(0);
    private readonly Muting _muting = new(context, receiver, actions);
    private readonly LinkedList<StoredFinding> _queue = [];

    // For each territory that overflowed: everything after one revision, and up to another, is left in the store.
    private readonly Dictionary<string, (long After, long Through)> _overflow = [];

    public Receiver Receiver { get; } = receiver;

    public int Waiting
    {
        get
        {
            lock (_changing) return _queue.Count + _overflow.Count;
        }
    }

    public void Add(StoredFinding announced)
    {
        var territory = announced.Holder;
        lock (_changing)
        {
            if (_overflow.TryGetValue(territory, out var left)) _overflow[territory] = (left.After, announced.Announced);
            else if (_queue.Count >= capacity) _overflow[territory] = (announced.Announced - 1, announced.Announced);
            else _queue.AddLast(announced);
        }

        if (_added.CurrentCount == 0) _added.Release();
    }

    /// <summary>These are a territory's open findings as it is taken up.</summary>
    public void Hold(string territory, IEnumerable<StoredFinding> open)
    {
        lock (_changing) Receiver.Hold(territory, _muting.TakeOver(open));
    }

    /// <summary>The territory's next holder delivers the rest.</summary>
    public void Forget(string territory)
    {
        Receiver.Hold(territory, []);
        lock (_changing)
        {
            _overflow.Remove(territory);
            _muting.Forget(territory);
            foreach (var node in First(int.MaxValue).Where(node => node.Value.Holder == territory)) _queue.Remove(node);
        }
    }

    public async Task RunAsync(CancellationToken stop)
    {
        while (true)
        {
            if (!await TryDeliverAsync(stop)) await _added.WaitAsync(TimeSpan.FromSeconds(1), stop);
        }
    }

    /// <summary>Delivers what is next, trying until the receiver takes it. One call at a time.</summary>
    /// <returns>False if there was nothing to deliver.</returns>
    public async Task<bool> TryDeliverAsync(CancellationToken stop)
    {
        // At the front, because any later state of the same finding is still in the queue.
        lock (_changing) _muting.Outlasting().ForEach(row => _queue.AddFirst(row));
        if (Waiting == 0 && !Receiver.IsDue) return false;
        await context.PersistAsync(() => DeliverAsync(stop), Failed, TimeSpan.FromSeconds(10), stop);
        return true;
    }

    public void Dispose() => _added.Dispose();

    private void Failed(SigtelException error, int failures)
    {
        context.Instruments.Undeliverable.Add(1, new KeyValuePair<string, object?>("receiver", Receiver.Kind));
        if (failures % 10 == 1) context.Log.CannotNotify(Receiver.Name, error.Message);
    }

    private async Task DeliverAsync(CancellationToken stop)
    {
        List<LinkedListNode<StoredFinding>> next;
        lock (_changing) next = First(Receiver.MostAtOnce);
        if (next.Count == 0 && !Receiver.IsDue)
        {
            await RefillAsync(stop);
            return;
        }

        using var activity = context.Instruments.Traces.StartActivity("notify")?.SetTag("sigtel.receiver", Receiver.Kind);
        List<StoredFinding> sending;
        lock (_changing) sending = [.. next.Select(node => node.Value).Where(_muting.LetsThrough)];
        if (sending.Count > 0 || Receiver.IsDue) await Receiver.SendAsync(sending, stop);
        lock (_changing)
        {
            foreach (var node in next.Where(node => node.List is not null))
            {
                writer.Delivered(node.Value.Holder, Receiver.Key, node.Value.Announced);
                _queue.Remove(node);
            }
        }
    }

    private async Task RefillAsync(CancellationToken stop)
    {
        KeyValuePair<string, (long After, long Through)> first;
        lock (_changing) first = _overflow.FirstOrDefault();
        if (first is not (not null and var territory, var (after, through))) return;

        await writer.DurableAsync(hurry: true).WaitAsync(stop);
        var stored = await store.AnnouncedAfterAsync(territory, after, stop);
        lock (_changing)
        {
            if (!_overflow.Remove(territory, out var left)) return;
            foreach (var row in stored.Where(row => row.Announced <= through)) _queue.AddLast(row);
            if (left.Through > through) _overflow[territory] = (through, left.Through);
        }
    }

    private List<LinkedListNode<StoredFinding>> First(int count)
    {
        List<LinkedListNode<StoredFinding>> nodes = [];
        for (var node = _queue.First; node is not null && nodes.Count < count; node = node.Next) nodes.Add(node);
        return nodes;
    }
}
