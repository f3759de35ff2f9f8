using System.Runtime.InteropServices;

namespace Telemetry.Simulation.Recording;

/// <summary>Gathers the events of every recorder for a stretch of time, and writes them in order of their timestamps.</summary>
internal sealed class EventLog
{
    private readonly List<long> _order = [];
    private List<RecordedEvent> _events = [];
    private List<RecordedEvent> _later = [];
    private long _drainedTo;

    public void Add(in RecordedEvent recorded) => _events.Add(recorded);

    /// <summary>Writes what is stamped before <paramref name="end"/>. A fast clock's later events wait for the next call.</summary>
    public void Drain(long end, CsvWriter csv)
    {
        // Time in the high half and index in the low make a plain sort of integers a stable sort of events.
        var events = CollectionsMarshal.AsSpan(_events);
        for (var index = 0; index < events.Length; index++)
        {
            if (events[index].Time < end)
                _order.Add(((events[index].Time - _drainedTo) << 32) + index);
            else
                _later.Add(events[index]);
        }

        _order.Sort();
        foreach (var key in _order)
        {
            if (csv.IsFull)
                break;
            csv.Write(events[(int)key]);
        }

        _order.Clear();
        _events.Clear();
        (_events, _later) = (_later, _events);
        _drainedTo = end;
    }
}
