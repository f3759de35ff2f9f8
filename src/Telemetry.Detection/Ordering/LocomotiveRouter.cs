using System.Runtime.InteropServices;

namespace Telemetry.Detection.Ordering;

/// <summary>
/// Passes events on, and adds the <see cref="ForwardedEvent"/> that territories need of locomotives that cross between them. One that a
/// locomotive enters is told its latest readings. One that it has left is told what it does next.
/// </summary>
internal sealed class LocomotiveRouter(Railroad railroad, NameTable names, IEventSink next) : IEventSink
{
    private readonly Timestamp _timestamp = new(null, names);
    private readonly List<Event> _moment = new(64);
    private readonly List<Event> _told = new(64);
    private readonly Dictionary<int, bool> _signaled = [];
    private Entry[] _units = [];

    /// <summary>A locomotive has crossed, and its events were not in time order, so what was told of it cannot be trusted.</summary>
    public bool IsConfused { get; private set; }

    public void Accept(ReadOnlySpan<Event> events)
    {
        var passed = 0;
        for (var index = 0; index < events.Length; index++)
        {
            ref readonly var heard = ref events[index];
            if (_moment.Count > 0 && heard.Time != _moment[0].Time && Tell())
            {
                next.Accept(events[passed..index]);
                passed = index;
                HandOn();
            }

            if (Of(heard.Unit) is not null) _moment.Add(heard);
        }

        next.Accept(events[passed..]);
    }

    /// <summary>No more events of the last time will come.</summary>
    public void Flush()
    {
        if (Tell()) HandOn();
    }

    /// <summary>Takes up a locomotive in the middle of its travels, from each point's latest report since any gap, in order.</summary>
    /// <param name="follower">A territory that it may have left lately.</param>
    public void Resume(in Event latest, int follower, long at)
    {
        if (Of(latest.Unit) is not { } journey) return;
        journey.Remember(latest);
        journey.Visited[follower] = at;
    }

    private Journey? Of(int unit) => unit < _units.Length && _units[unit].Resolved ? _units[unit].Journey : Resolve(unit);

    private Journey? Resolve(int unit)
    {
        if (unit >= _units.Length) Array.Resize(ref _units, (unit + 1) * 2);
        return (_units[unit] = new Entry(true, railroad.OfRecorder(names[unit]) is null ? new Journey() : null)).Journey;
    }

    /// <returns>Whether there is anything to hand on.</returns>
    private bool Tell()
    {
        var moment = CollectionsMarshal.AsSpan(_moment);
        if (moment.Length > 1) moment = moment[.._timestamp.Arrange(moment)];
        for (int start = 0, end; start < moment.Length; start = end)
        {
            for (end = start + 1; end < moment.Length && moment[end].Unit == moment[start].Unit;) end++;
            Tell(Of(moment[start].Unit)!, moment[start..end]);
        }

        _moment.Clear();
        return _told.Count > 0;
    }

    private void Tell(Journey journey, ReadOnlySpan<Event> events)
    {
        var (time, was) = (events[0].Time, journey.Last);
        journey.IsDisordered |= time <= was.Time;
        foreach (ref readonly var heard in events)
        {
            ref var visited = ref CollectionsMarshal.GetValueRefOrAddDefault(journey.Visited, heard.Territory, out _);
            if (visited != time && heard.Territory != was.Territory) Brief(journey, heard.Territory, time);
            visited = time;
        }

        IsConfused |= journey.IsDisordered && journey.Visited.Count > 1;
        foreach (ref readonly var heard in events)
        {
            foreach (var (territory, lastThere) in journey.Visited)
            {
                if (territory != heard.Territory && territory != NameTable.Empty && time - lastThere <= ForwardedEvent.Memory)
                    _told.Add(heard.ForwardedTo(territory, IsSignaled(heard.Territory)));
            }

            if (heard.Seq != Event.NoSeq && journey.Seq != Event.NoSeq && heard.Seq - journey.Seq is not (0 or 1))
                journey.GapAt = time;
            journey.Remember(heard);
        }
    }

    private void Brief(Journey journey, int territory, long time)
    {
        if (territory == NameTable.Empty) return;
        foreach (var reading in journey.Readings.Values)
        {
            if (reading.Time >= Math.Max(journey.GapAt, time - ForwardedEvent.Memory) && reading.Time < time)
                _told.Add(reading.CarriedTo(time).ForwardedTo(territory, IsSignaled(journey.Last.Territory)));
        }
    }

    private bool IsSignaled(int territory)
    {
        ref var signaled = ref CollectionsMarshal.GetValueRefOrAddDefault(_signaled, territory, out var known);
        return known ? signaled : signaled = railroad.Named(names[territory])?.Signaled ?? true;
    }

    private void HandOn()
    {
        next.Accept(CollectionsMarshal.AsSpan(_told));
        _told.Clear();
    }

    private readonly record struct Entry(bool Resolved, Journey? Journey);

    private sealed class Journey
    {
        /// <summary>The latest report of each point.</summary>
        public Dictionary<int, Event> Readings { get; } = [];

        /// <summary>When it was last heard in each territory.</summary>
        public Dictionary<int, long> Visited { get; } = [];

        public Event Last { get; private set; } = new() { Time = Times.Never };

        public long Seq { get; private set; } = Event.NoSeq;

        /// <summary>Readings from before the last gap in its counter may be stale.</summary>
        public long GapAt { get; set; } = Times.Never;

        public bool IsDisordered { get; set; }

        public void Remember(in Event heard)
        {
            Readings[heard.Point] = Last = heard;
            if (heard.Seq != Event.NoSeq) Seq = heard.Seq;
        }
    }
}
