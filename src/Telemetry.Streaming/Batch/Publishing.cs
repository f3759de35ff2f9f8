using Telemetry.Detection.Ordering;
using Telemetry.Formats;
using Telemetry.Formats.Events;
using Telemetry.Formats.Logs;
using Telemetry.Streaming.Intake;
using Telemetry.Streaming.Kafka;

namespace Telemetry.Streaming.Batch;

/// <summary>
/// Sends recorded logs to the events topic, in time order and without repeats, so that the service need not judge them twice.
/// </summary>
internal sealed class Publishing(Railroad railroad, KafkaProducer producer, CancellationToken cancel) : IEventSink
{
    private const int EventsAtOnce = 50_000;

    private readonly NameTable _names = new();
    private readonly Dictionary<int, Sequencer> _sequencers = [];
    private readonly Collected _ready = new();
    private Task _sending = Task.CompletedTask;
    private int _held;

    public async Task<EventIntake> RunAsync(LogSet logs, string? timeZone, IReadingLog log, Action<string, double> progress)
    {
        producer.CountPartitions(producer.Options.EventsTopic);
        using var sorter = new EventSorter(1 << 20);
        var intake = new EventIntake(_names, railroad, timeZone, sorter, log);
        logs.Read(intake, bytes =>
        {
            cancel.ThrowIfCancellationRequested();
            progress("Sorting", (double)bytes / logs.Length);
        });
        sorter.Drain(this, events => progress("Publishing", (double)events / intake.Accepted));
        Send(through: long.MaxValue);
        await _sending.WaitAsync(cancel);
        if (intake.DescribeUnlisted("sent, but will not be judged") is { } warning) log.Warn(warning);
        return intake;
    }

    public void Accept(ReadOnlySpan<Event> events)
    {
        foreach (ref readonly var sorted in events)
        {
            if (!_sequencers.TryGetValue(sorted.Territory, out var sequencer))
                _sequencers[sorted.Territory] = sequencer = new Sequencer(railroad.Named(_names[sorted.Territory]), _names);
            sequencer.TryAdd(sorted);
        }

        if ((_held += events.Length) >= EventsAtOnce) Send(through: events[^1].Time - 1);
    }

    private void Send(long through)
    {
        foreach (var sequencer in _sequencers.Values) sequencer.Release(through, _ready);
        _sending.WaitAsync(cancel).GetAwaiter().GetResult();
        _sending = producer.SendEventsAsync([.. EventRecords.Pack(_ready, _names, railroad)]);
        _ready.Clear();
        _held = 0;
    }

    private sealed class Collected : List<Event>, IEventSink
    {
        public void Accept(ReadOnlySpan<Event> events) => this.AddRange(events);
    }
}
