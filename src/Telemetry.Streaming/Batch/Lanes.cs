using Telemetry.Detection;

namespace Telemetry.Streaming;

/// <summary>Orders and judges the territories of one worker. Each is judged a few hundred events at a time, while it is in cache.</summary>
/// <param name="stored">Also gets every event, in order and once.</param>
internal sealed class Lanes(NameTable names, Railroad railroad, IVerdicts verdicts, IEventSink? stored) : IEventSink
{
    /// <summary>How far out of order a log may be and still be judged as it is read.</summary>
    public const long Disorder = Times.Minute;

    private const int Run = 256;

    private Lane?[] _lanes = [];

    /// <exception cref="OutOfOrderException">An event is further out of order than <see cref="Disorder"/>.</exception>
    public void Accept(ReadOnlySpan<Event> events)
    {
        foreach (ref readonly var arriving in events)
        {
            if (arriving.Territory == NameTable.Empty && stored is null) continue;
            var lane = (arriving.Territory < _lanes.Length ? _lanes[arriving.Territory] : null) ?? Open(arriving.Territory);
            var sequencer = lane.Sequencer;
            if (!sequencer.TryAdd(arriving)) throw new OutOfOrderException();
            if (sequencer.Count < lane.ReleaseAt) continue;
            sequencer.Release(sequencer.Newest - Disorder, lane);
            lane.ReleaseAt = Math.Max(Run, sequencer.Count * 2);
        }
    }

    /// <returns>How many events were repeats.</returns>
    public long Finish()
    {
        foreach (var lane in _lanes.OfType<Lane>())
        {
            lane.Sequencer.Release(long.MaxValue, lane);
            lane.Judge?.Finish();
        }

        return _lanes.Sum(lane => lane?.Sequencer.Repeats ?? 0);
    }

    private Lane Open(int id)
    {
        if (id >= _lanes.Length) Array.Resize(ref _lanes, (id + 1) * 2);
        var territory = railroad.Named(names[id]);
        return _lanes[id] = new Lane(new Sequencer(territory, names), territory is null ? null : new Judge(territory, names, verdicts), stored);
    }

    private sealed class Lane(Sequencer sequencer, Judge? judge, IEventSink? stored) : IEventSink
    {
        public Sequencer Sequencer { get; } = sequencer;

        public Judge? Judge { get; } = judge;

        public int ReleaseAt { get; set; } = Run;

        public void Accept(ReadOnlySpan<Event> events)
        {
            Judge?.Accept(events);
            stored?.Accept(events);
        }
    }
}
