namespace Telemetry.Detection.Logic;

/// <summary>The alarms of a circuit's watches, as a heap by time and then by the order of wiring.</summary>
internal struct Alarms()
{
    /// <summary>What is left of a long beside a time, as <see cref="Times.End"/> takes 43 bits.</summary>
    public const int IndexBits = 20;

    private long[] _heap = new long[16];
    private int _count;

    public long Next { get; private set; } = long.MaxValue;

    public void Add(long time, int watch)
    {
        if (_count == _heap.Length) Array.Resize(ref _heap, _count * 2);
        var (key, at) = ((time << IndexBits) | (uint)watch, _count++);
        for (; at > 0 && _heap[(at - 1) / 2] > key; at = (at - 1) / 2) _heap[at] = _heap[(at - 1) / 2];
        _heap[at] = key;
        Next = _heap[0] >> IndexBits;
    }

    /// <returns>The watch whose alarm was <see cref="Next"/>.</returns>
    public int Take()
    {
        var (first, last, at) = (_heap[0], _heap[--_count], 0);
        for (int child; (child = (at * 2) + 1) < _count; at = child)
        {
            child += _heap[child + 1] < _heap[child] ? 1 : 0;
            if (last <= _heap[child]) break;
            _heap[at] = _heap[child];
        }

        _heap[at] = last;
        Next = _count == 0 ? long.MaxValue : _heap[0] >> IndexBits;
        return (int)first & ((1 << IndexBits) - 1);
    }

    public void Clear() => (_count, Next) = (0, long.MaxValue);
}
