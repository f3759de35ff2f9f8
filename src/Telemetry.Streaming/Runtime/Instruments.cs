using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Telemetry.Streaming.Runtime;

/// <summary>The service's metrics and traces. None is tagged by territory or unit: a railroad has too many.</summary>
internal sealed class Instruments : IDisposable
{
    public const string Name = "sigtel";

    private static readonly InstrumentAdvice<double> Seconds =
        new() { HistogramBucketBoundaries = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120] };

    private readonly Meter _meter = new(Name);

    public Instruments()
    {
        Received = _meter.CreateCounter<long>("sigtel.events.received", null, "Events taken in, repeats included.");
        Late = _meter.CreateCounter<long>("sigtel.events.late", null, "Events that came after their time had been judged.");
        Unlisted = _meter.CreateCounter<long>("sigtel.events.unlisted", null, "Events of units that no territory lists.");
        Rejected = _meter.CreateCounter<long>("sigtel.events.rejected", null, "Lines that made no event.");
        Forwarded = _meter.CreateCounter<long>("sigtel.events.forwarded", null, "Events sent on to their territory's partition.");
        Lost = _meter.CreateCounter<long>("sigtel.records.lost", null, "Kafka records that aged out before they were read.");
        Announced = _meter.CreateCounter<long>("sigtel.findings.announced", null, "Findings that opened, ended or were withdrawn.");
        Undeliverable = _meter.CreateCounter<long>("sigtel.notifications.failed", null, "Attempts to notify a receiver that failed.");
        AlertDelay = _meter.CreateHistogram(
            "sigtel.alert.delay", "s", "From when a finding could be decided until it was announced.", null, Seconds);
        InsertTime = _meter.CreateHistogram("sigtel.store.insert.duration", "s", "The time to make one batch durable.", null, Seconds);
        RebuildTime =
            _meter.CreateHistogram("sigtel.territory.rebuild.duration", "s", "The time to judge stored events again.", null, Seconds);
    }

    public ActivitySource Traces { get; } = new(Name);

    public Counter<long> Received { get; }

    public Counter<long> Late { get; }

    public Counter<long> Unlisted { get; }

    public Counter<long> Rejected { get; }

    public Counter<long> Forwarded { get; }

    public Counter<long> Lost { get; }

    public Counter<long> Announced { get; }

    public Counter<long> Undeliverable { get; }

    public Histogram<double> AlertDelay { get; }

    public Histogram<double> InsertTime { get; }

    public Histogram<double> RebuildTime { get; }

    /// <summary>Meters are found by name, so each service in a process is offered the others' instruments.</summary>
    public bool IsOfAnotherService(Instrument instrument) => instrument.Meter.Name == Name && instrument.Meter != _meter;

    /// <summary>A counter that first appears at 1 shows no increase, and an alert on it would miss that.</summary>
    public void StartCounters()
    {
        foreach (var counter in new[] { Received, Late, Unlisted, Rejected, Forwarded, Lost }) counter.Add(0);
    }

    public void Gauge(string name, string description, Func<long> read) => _meter.CreateObservableGauge(name, read, null, description);

    public void Gauge(string name, string description, string tag, Func<IEnumerable<(string Key, long Value)>> read) =>
        _meter.CreateObservableGauge(
            name, () => read().Select(entry => new Measurement<long>(entry.Value, new KeyValuePair<string, object?>(tag, entry.Key))), null,
            description);

    public void Dispose()
    {
        _meter.Dispose();
        Traces.Dispose();
    }
}
