using Telemetry.Detection.Ordering;
using Telemetry.Drafting;
using Telemetry.Formats;
using Telemetry.Formats.Events;
using Telemetry.Formats.Logs;

namespace Telemetry.Streaming.Batch;

/// <summary>Reads logs into <see cref="Observations"/>, in time order and without repeats.</summary>
internal sealed class Observing : IEventSink
{
    private readonly Sequencer _sequencer;
    private readonly Observations _seen;

    private Observing(NameTable names) => (_sequencer, _seen) = (new Sequencer(territory: null, names), new Observations(names));

    public static (Observations Seen, long Rejected) Read(
        LogSet logs, Railroad railroad, string? timeZone, IReadingLog log, Action<string, double> progress)
    {
        var names = new NameTable();
        var observing = new Observing(names);
        using var sorter = new EventSorter(1 << 20);
        var intake = new EventIntake(names, railroad, timeZone, sorter, log);
        logs.Read(intake, bytes => progress("Reading", (double)bytes / logs.Length));
        sorter.Drain(observing, events => progress("Sorting", (double)events / intake.Accepted));
        observing._sequencer.Release(long.MaxValue, observing._seen);
        return (observing._seen, intake.Rejected);
    }

    public void Accept(ReadOnlySpan<Event> events)
    {
        foreach (ref readonly var sorted in events) _sequencer.TryAdd(sorted);
        if (!events.IsEmpty) _sequencer.Release(events[^1].Time - 1, _seen);
    }
}
