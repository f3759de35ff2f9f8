namespace Telemetry.Streaming.Batch;

/// <summary>Sorts any number of events by time in bounded memory, keeping those of one time in input order.</summary>
internal sealed class EventSorter(int inMemory) : IEventSink, IDisposable
{
    private const int IndexBits = 20;

    private readonly int _capacity = Math.Min(inMemory, 1 << IndexBits);
    private readonly SpillFile<Event> _file = new();
    private readonly List<(long Start, long End)> _runs = [];
    private readonly List<Event> _held = [];
    private readonly List<long> _keys = [];

    public void Accept(ReadOnlySpan<Event> events)
    {
        foreach (ref readonly var added in events)
        {
            if (_held.Count == _capacity) Spill();
            _keys.Add((added.Time << IndexBits) | (uint)_held.Count);
            _held.Add(added);
        }
    }

    /// <param name="progress">Given how many events have been handed on.</param>
    public void Drain(IEventSink sink, Action<long> progress)
    {
        var runs = _runs.Select(run => _file.Read(run.Start, run.End)).Append(Sorted());
        var done = 0L;
        InBatches(Runs.Merge(runs, sorted => sorted.Time, (a, b) => a.CompareTo(b)), batch =>
        {
            sink.Accept(batch);
            progress(done += batch.Length);
        });
    }

    public void Dispose() => _file.Dispose();

    private static void InBatches(IEnumerable<Event> events, Action<ReadOnlySpan<Event>> take)
    {
        var (batch, count) = (new Event[4096], 0);
        foreach (var next in events)
        {
            batch[count++] = next;
            if (count < batch.Length) continue;
            take(batch);
            count = 0;
        }

        take(batch.AsSpan(0, count));
    }

    private IEnumerable<Event> Sorted()
    {
        _keys.Sort();
        return _keys.Select(key => _held[(int)(key & ((1 << IndexBits) - 1))]);
    }

    private void Spill()
    {
        _runs.Add((_file.Count, _file.Count + _held.Count));
        InBatches(Sorted(), _file.Append);
        _held.Clear();
        _keys.Clear();
    }
}
