using System.Numerics;
using Telemetry.Detection;

namespace Telemetry.Streaming;

internal sealed record Tally(long Repeats, IReadOnlyList<Point> NeverReported);

/// <summary>Orders and judges the territories of one worker. Each is judged a long run of events at a time, while it is in cache.</summary>
/// <param name="stored">Also gets every event, in order and once.</param>
internal sealed class Lanes(NameTable names, Railroad railroad, IVerdicts verdicts, IEventSink? stored) : IEventSink
{
    /// <summary>How far out of order a log may be and still be judged as it is read.</summary>
    public const long Disorder = Times.Minute;

    private const int HeldInAll = 2_000_000;

    private readonly int _run =
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(HeldInAll / 2 / (railroad.Territories.Count + 1), 128, 4096));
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
            if (sequencer.Count < Math.Max(_run, lane.Kept * 2)) continue;
            sequencer.Release(sequencer.Newest - Disorder, lane);
            lane.Kept = sequencer.Count;
        }
    }

    public Tally Finish()
    {
        foreach (var lane in _lanes.OfType<Lane>())
        {
            lane.Sequencer.Release(long.MaxValue, lane);
            lane.Judge?.Finish();
        }

        return new Tally(
            _lanes.Sum(lane => lane?.Sequencer.Repeats ?? 0), [.. _lanes.SelectMany(lane => lane?.Judge?.NeverReported ?? [])]);
    }

    private Lane Open(int id)
    {
        if (id >= _lanes.Length) Array.Resize(ref _lanes, (id + 1) * 2);
        var territory = railroad.Named(names[id]);
        return _lanes[id] =
            new Lane(new Sequencer(territory, names, _run), territory is null ? null : new Judge(territory, names, verdicts), stored);
    }

    private sealed class Lane(Sequencer sequencer, Judge? judge, IEventSink? stored) : IEventSink
    {
        public Sequencer Sequencer { get; } = sequencer;

        public Judge? Judge { get; } = judge;

        /// <summary>How many events the last release had to leave behind.</summary>
        public int Kept { get; set; }

        public void Accept(ReadOnlySpan<Event> events)
        {
            Judge?.Accept(events);
            if (stored is null) return;
            for (int start = 0, end; start < events.Length; start = end + 1)
            {
                for (end = start; end < events.Length && !events[end].IsHearsay();) end++;
                stored.Accept(events[start..end]);
            }
        }
    }
}
