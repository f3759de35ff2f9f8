using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Telemetry.Detection.Plants;

namespace Telemetry.Detection.History;

/// <summary>
/// The last few changes of every point of some recorders, whether or not the territory maps it: a later file may. Replayed in order,
/// they never show a state that was not so, as each point is unknown until the first of them and right from then on.
/// </summary>
internal sealed class LastReadings
{
    /// <summary>As many as a finding can cite, which is also enough to take up a route that is being released.</summary>
    private const int Depth = RecordedPoint.Remembered;

    /// <summary>No recorder has so many. It bounds one that makes up names.</summary>
    private const int MostPoints = 10_000;

    private readonly NameTable _names;
    private readonly Dictionary<int, UnitLog> _units = [];
    private long _count;

    public LastReadings(IEnumerable<Recorder> recorders, NameTable names)
    {
        _names = names;
        foreach (var recorder in recorders) _units[names.Intern(recorder.Unit)] = new UnitLog(recorder);
    }

    /// <summary>Takes up readings in place of any that it has of their units. The counters skip between them.</summary>
    public void Resume(IEnumerable<UnitReadings> earlier)
    {
        foreach (var readings in earlier)
        {
            var id = _names.Intern(readings.Unit);
            if (!_units.TryGetValue(id, out var unit)) continue;
            _units[id] = unit = new UnitLog(unit.Recorder);
            foreach (var reading in readings.ToEvents(_names)) unit.Add(new Numbered(reading, ++_count));
        }
    }

    /// <param name="events">In order. Those of other units are passed over.</param>
    public void Add(ReadOnlySpan<Event> events)
    {
        foreach (ref readonly var heard in events)
        {
            if (!_units.TryGetValue(heard.Unit, out var unit)) continue;
            if (unit.Recorder.SkipsBetween(unit.LastCounted?.Event.Seq ?? Event.NoSeq, heard.Seq)) unit.Points.Clear();
            unit.Add(new Numbered(heard, ++_count));
        }
    }

    public List<UnitReadings> Of(Territory territory) => territory.Recorders.ConvertAll(
        recorder => UnitReadings.Of(recorder.Unit, _units[_names.Intern(recorder.Unit)].InOrder(), _names));

    private readonly record struct Numbered(Event Event, long Number);

    [InlineArray(Depth)]
    private struct Changes
    {
        private Numbered _newest;
    }

    private sealed class UnitLog(Recorder recorder)
    {
        private Numbered? _last;

        public Recorder Recorder => recorder;

        public Dictionary<int, Changes> Points { get; } = [];

        public Numbered? LastCounted { get; private set; }

        public void Add(in Numbered report)
        {
            _last = report;
            if (report.Event.Seq != Event.NoSeq) LastCounted = report;
            if (Points.Count == MostPoints && !Points.ContainsKey(report.Event.Point)) return;

            Span<Numbered> changes = CollectionsMarshal.GetValueRefOrAddDefault(Points, report.Event.Point, out var known);
            if (known && changes[0].Event.Value == report.Event.Value) return;
            changes[..^1].CopyTo(changes[1..]);
            changes[0] = report;
        }

        public List<Event> InOrder()
        {
            List<Numbered> all = [_last ?? default, LastCounted ?? default];
            foreach (var changes in Points.Values) all.AddRange(changes);
            return [.. all.Where(reading => reading.Number > 0).DistinctBy(reading => reading.Number).OrderBy(reading => reading.Number)
                .Select(reading => reading.Event)];
        }
    }
}
