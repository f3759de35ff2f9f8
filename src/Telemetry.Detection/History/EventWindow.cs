using System.Runtime.InteropServices;
using Telemetry.Detection.Ordering;

namespace Telemetry.Detection.History;

/// <summary>A territory's recent events, in order and without repeats, into which more can be put at any time.</summary>
internal sealed class EventWindow(Territory? territory, NameTable names)
{
    private readonly Timestamp _timestamp = new(territory, names);
    private readonly double _growth = 1.3 + (Stagger.Of(territory, names, 400) / 1000.0);
    private readonly List<Event> _events = [];
    private readonly List<Event> _group = [];
    private readonly HashSet<(int, int, long, ushort, Value)> _known = [];

    public ReadOnlySpan<Event> Events => CollectionsMarshal.AsSpan(_events);

    /// <summary>The index of the first event later than a time.</summary>
    public int After(long time)
    {
        var (low, high) = (0, _events.Count);
        if (high == 0 || _events[^1].Time <= time) return high;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = _events[middle].Time <= time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Adds events, and lists in time order those that were new, each with the ordinal that completes its identity.</summary>
    /// <param name="identified">The events have their ordinals already, so one that is here is the very same.</param>
    public void Add(Span<Event> arrivals, List<Event> fresh, bool identified = false)
    {
        StableSort.Sort(arrivals, default(ByTime));
        for (int start = 0, end; start < arrivals.Length; start = end)
        {
            var time = arrivals[start].Time;
            for (end = start + 1; end < arrivals.Length && arrivals[end].Time == time;) end++;
            if (end == start + 1 && (_events.Count == 0 || _events[^1].Time < time)) Append(arrivals[start] with { Ordinal = 0 }, fresh);
            else Merge(arrivals[start..end], fresh, identified);
        }
    }

    public void DropThrough(long time)
    {
        _events.RemoveRange(0, After(time));
        if (_events.Capacity > Math.Max(16_384, _events.Count * 4)) _events.TrimExcess();
    }

    /// <summary>Most events are alone at their time, and the newest.</summary>
    private void Append(in Event newest, List<Event> fresh)
    {
        if (_events.Count == _events.Capacity) Grow(_events.Count + 1);
        _events.Add(newest);
        fresh.Add(newest);
    }

    private void Merge(Span<Event> ofOneTime, List<Event> fresh, bool identified)
    {
        var (first, last) = (After(ofOneTime[0].Time - 1), After(ofOneTime[0].Time));
        _known.Clear();
        _group.Clear();
        foreach (var known in Events[first..last])
        {
            _known.Add(Identity(known));
            _group.Add(known with { Delivery = (ushort)(ofOneTime[0].Delivery ^ 0x8000) });
        }

        foreach (var arrival in ofOneTime)
        {
            if (!identified || !_known.Contains(Identity(arrival))) _group.Add(arrival);
        }

        var arranged = CollectionsMarshal.AsSpan(_group)[.._timestamp.Arrange(CollectionsMarshal.AsSpan(_group))];
        foreach (var candidate in arranged)
        {
            if (!_known.Contains(Identity(candidate))) fresh.Add(candidate);
        }

        _events.RemoveRange(first, last - first);
        if (_events.Capacity < _events.Count + arranged.Length) Grow(_events.Count + arranged.Length);
        _events.InsertRange(first, arranged);
    }

    /// <summary>By a share of its own: were all territories to double together, the copying would stall them all.</summary>
    private void Grow(int needed) => _events.Capacity = 16 + (int)(needed * _growth);

    private static (int, int, long, ushort, Value) Identity(in Event of) => (of.Unit, of.Point, of.Seq, of.Ordinal, of.Value);
}
