using System.Runtime.CompilerServices;

namespace Telemetry.Detection.Ordering;

/// <summary>Holds one territory's events until their time is released, then hands them on in order and without repeats.</summary>
internal sealed class Sequencer(Territory? territory, NameTable names)
{
    private readonly Timestamp _timestamp = new(territory, names);
    private Event[] _held = [];
    private bool _inOrder = true;

    public int Count { get; private set; }

    public long Newest { get; private set; } = Times.Never;

    /// <summary>The time of the last event handed on.</summary>
    public long ReleasedThrough { get; private set; } = Times.Never;

    /// <summary>Events that were delivered more than once, counted once for each extra delivery.</summary>
    public long Repeats { get; private set; }

    /// <summary>False for an event that comes too late: its time has been released.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(in Event arriving)
    {
        if (arriving.Time >= Newest) Newest = arriving.Time;
        else _inOrder = false;
        if (arriving.Time <= ReleasedThrough) return false;

        // In big strides at first: thousands of territories each leave their outgrown arrays behind.
        if (Count == _held.Length) Array.Resize(ref _held, Count < 2048 ? Math.Max(32, Count * 8) : Count * 2);
        _held[Count++] = arriving;
        return true;
    }

    public void Release(long through, IEventSink sink)
    {
        var held = _held.AsSpan(0, Count);
        if (!_inOrder) StableSort.Sort(held, default(ByTime));
        _inOrder = true;

        int read = 0, kept = 0;
        while (read < held.Length && held[read].Time <= through)
        {
            var end = read + 1;
            while (end < held.Length && held[end].Time == held[read].Time) end++;
            var length = end - read == 1 ? 1 : _timestamp.Arrange(held[read..end]);
            if (kept != read) held.Slice(read, length).CopyTo(held[kept..]);
            (read, kept) = (end, kept + length);
        }

        if (kept == 0) return;
        Repeats += read - kept;
        ReleasedThrough = held[kept - 1].Time;
        sink.Accept(held[..kept]);
        held[read..].CopyTo(held);
        Count -= read;
    }
}
