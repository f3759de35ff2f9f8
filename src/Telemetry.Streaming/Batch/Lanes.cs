using Telemetry.Detection;
using Telemetry.Detection.Findings;
using Telemetry.Detection.Ordering;

namespace Telemetry.Streaming.Batch;

internal sealed record Tally(long Repeats, IReadOnlyList<Point> NeverReported);

/// <summary>Orders and judges the territories of one worker. Each is judged a long run of events at a time, while it is in cache.</summary>
/// <param name="stored">Also gets every event, in order and once.</param>
internal sealed class Lanes(
    NameTable names, Railroad railroad, IVerdicts verdicts, IEventSink? stored, MaintenanceCalendar? maintenance = null) : IEventSink
{
    /// <summary>How far out of order a log may be and still be judged as it is read.</summary>
    public const long Disorder = Times.Minute;

    /// <summary>These take a third of the memory that a territory's judge does. Longer runs are no faster.</summary>
    private const int Run = 2048;

    private Lane?[] _lanes = [];

    /// <exception cref="OutOfOrderException">An event is further out of order than <see cref="Disorder"/>.</exception>
    public void Accept(ReadOnlySpan<Event> events)
    {
        foreach (ref readonly var arriving in events)
        {
            if (arriving.Territory == NameTable.Empty && stored is null) continue;
            var territory = arriving.Addressee();
            var lane = (territory < _lanes.Length ? _lanes[territory] : null) ?? Open(territory);
            var sequencer = lane.Sequencer;
            if (!sequencer.TryAdd(arriving)) throw new OutOfOrderException();
            if (sequencer.Count < lane.ReleaseAt) continue;
            sequencer.Release(sequencer.Newest - Disorder, lane);
            lane.ReleaseAt = Math.Max(Run, sequencer.Count * 2);
        }
    }

    /// <summary>Lets go of each territory as it is done. One with less than a run of events is wired only now, and never kept.</summary>
    public Tally Finish()
    {
        var (repeats, neverReported) = (0L, new List<Point>());
        for (var id = 0; id < _lanes.Length; id++)
        {
            if (_lanes[id] is not { } lane) continue;
            lane.Sequencer.Release(long.MaxValue, lane);
            lane.Judge?.Finish();
            neverReported.AddRange(lane.Judge?.NeverReported ?? []);
            (repeats, lane.Judge, _lanes[id]) = (repeats + lane.Sequencer.Repeats, null, null);
        }

        return new Tally(repeats, neverReported);
    }

    private Lane Open(int id)
    {
        if (id >= _lanes.Length) Array.Resize(ref _lanes, (id + 1) * 2);
        var territory = railroad.Named(names[id]);
        return _lanes[id] = new Lane(new Sequencer(territory, names), () => territory is null ? null : Wire(territory), stored);
    }

    private Judge Wire(Territory territory) => new(territory, names, verdicts) { Maintenance = maintenance?.Of(territory).Windows ?? [] };

    private sealed class Lane(Sequencer sequencer, Func<Judge?> wire, IEventSink? stored) : IEventSink
    {
        public Sequencer Sequencer { get; } = sequencer;

        public Judge? Judge { get; set; }

        public int ReleaseAt { get; set; } = Run;

        public void Accept(ReadOnlySpan<Event> events)
        {
            (Judge ??= wire())?.Accept(events);
            if (stored is null) return;
            for (int start = 0, end; start < events.Length; start = end + 1)
            {
                for (end = start; end < events.Length && !events[end].IsForwarded();) end++;
                stored.Accept(events[start..end]);
            }
        }
    }
}
