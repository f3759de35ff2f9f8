using Telemetry.Formats;
using Telemetry.Formats.Events;
using Telemetry.Formats.Logs;
using Telemetry.Storage;
using Telemetry.Storage.Actions;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Streaming.Batch;

internal sealed record AnalysisOptions
{
    /// <summary>For times with no offset, where the territory names no zone.</summary>
    public string? TimeZone { get; init; }

    public Store? Store { get; init; }

    /// <summary>With a store, these are added to the windows that it has, and all of them apply.</summary>
    public IReadOnlyList<PlannedWork> Maintenance { get; init; } = [];

    public int Workers { get; init; } = Math.Clamp(Environment.ProcessorCount, 1, 8);

    /// <summary>How many events, or a sixty-fourth as many findings, are sorted in memory before they spill to disk.</summary>
    public int SortInMemory { get; init; } = 1 << 20;

    /// <summary>Told what is being done, and what fraction of it is.</summary>
    public Action<string, double>? Progress { get; init; }
}

/// <param name="Repeats">Events that were read more than once, and counted once.</param>
/// <param name="Sorted">The input was out of order, and was read a second time to sort it.</param>
internal sealed record AnalysisResult(long Events, long Repeats, long Rejected, bool Sorted, FindingSpool Findings) : IDisposable
{
    public void Dispose() => Findings.Dispose();
}

/// <summary>
/// Judges recorded logs. They are first taken to be in time order, give or take a minute, which needs neither memory nor disk
/// in proportion to their length. If they prove not to be, that attempt is dropped and they are sorted.
/// </summary>
internal sealed class Analysis(LogSet logs, Railroad railroad, AnalysisOptions options, IReadingLog log)
{
    private readonly NameTable _names = new();
    private readonly RereadLog _log = new(log);

    public async Task<AnalysisResult> RunAsync(CancellationToken cancel)
    {
        var maintenance = options.Store is { } store
            ? await new StoredMaintenance(store).MergeAsync(options.Maintenance, TimeProvider.System, cancel)
            : new MaintenanceCalendar(options.Maintenance.Select(work => work.Window));
        return await TryAsync(maintenance, sort: false, cancel) ?? await TryAsync(maintenance, sort: true, cancel)
            ?? throw new InvalidOperationException("Sorted events were out of order.");
    }

    private async Task<AnalysisResult?> TryAsync(MaintenanceCalendar maintenance, bool sort, CancellationToken cancel)
    {
        var findings = new FindingSpool(Math.Max(1, options.SortInMemory / 64));
        try
        {
            using var spill = options.Store is null ? null : new VerdictSpill();
            var pipeline = new Pipeline(_names, railroad, maintenance, options, findings, spill);
            EventIntake? intake = null;
            var tally = await pipeline.RunAsync(sink => intake = Read(sink, sort), cancel);

            if (intake!.DescribeUnlisted(options.Store is null ? "not judged" : "stored but not judged") is { } warning) _log.Warn(warning);
            if (tally.NeverReported.Count > 0)
            {
                _log.Warn($"The logs never report {Words.Counted(tally.NeverReported.Count, "mapped point")}, "
                    + "so rules that need them found nothing: "
                    + $"{Words.Some(tally.NeverReported.Select(point => $"{point.Unit}/{point.Name}"))}.");
            }

            if (options.Store is { } store) await StoreVerdictsAsync(store, findings, spill!, cancel);
            return new AnalysisResult(intake.Accepted, tally.Repeats, intake.Rejected, sort, findings);
        }
        catch (Exception e)
        {
            findings.Dispose();
            if (e is OutOfOrderException) return null;
            throw;
        }
    }

    private EventIntake Read(IEventSink sink, bool sort)
    {
        using var sorter = sort ? new EventSorter(options.SortInMemory) : null;
        var intake = new EventIntake(_names, railroad, options.TimeZone, sorter ?? sink, _log);
        _log.Restart();
        logs.Read(intake, bytes => options.Progress?.Invoke(sort ? "Sorting" : "Analyzing", (double)bytes / logs.Length));
        sorter?.Drain(sink, events => options.Progress?.Invoke("Analyzing", (double)events / intake.Accepted));
        return intake;
    }

    /// <summary>Written only once the run has succeeded: an attempt that was dropped may have judged wrongly.</summary>
    private async Task StoreVerdictsAsync(Store store, FindingSpool findings, VerdictSpill spill, CancellationToken cancel)
    {
        var (findingRows, judged) = (new FindingRows(), new Dictionary<string, (Territory, long From, long To)>());
        foreach (var finding in findings.InOrder())
        {
            var from = judged.TryGetValue(finding.Territory, out var span) ? span.From : finding.Start;
            judged[finding.Territory] = (railroad.Named(finding.Territory)!, from, finding.Start + 1);

            // Storing a shorter log again must not reopen a finding whose end is known.
            findingRows.Add(new StoredFinding(finding, Revision: finding.End is null ? 0 : 1, finding.Start));
            if (findingRows.Count == 20_000) await store.WriteAsync(findingRows, cancel);
        }

        await store.WriteAsync(findingRows, cancel);
        await new TerritoryArchive(store, TimeProvider.System).KeepAsync(judged.Values, byAnalysis: true, cancel);

        var measurementRows = new MeasurementRows(_names);
        foreach (var measurement in spill.Measurements.Read(0, spill.Measurements.Count))
        {
            measurementRows.Add(new StoredMeasurement(measurement, Revision: 0, measurement.Time));
            if (measurementRows.Count == 200_000) await store.WriteAsync(measurementRows, cancel);
        }

        await store.WriteAsync(measurementRows, cancel);

        var movements = new TrainMovementWriter(store, _names, revision: 0, covers: _ => true);
        var states = spill.Movements.Read(0, spill.Movements.Count)
            .Select(movement => new Judged<TrainMovement>(movement, Math.Max(movement.Entered, movement.Exited)));
        await movements.AddAsync(states, cancel);
        await movements.FinishAsync(cancel);
    }

    /// <summary>Passes each rejection and warning on once, however often the logs are read.</summary>
    private sealed class RereadLog(IReadingLog log) : IReadingLog
    {
        private readonly HashSet<string> _warned = [];
        private long _seen;
        private long _told;

        public void Restart() => _seen = 0;

        public void Rejected(string source, long line, string reason, ReadOnlySpan<byte> text)
        {
            if (++_seen <= _told) return;
            _told = _seen;
            log.Rejected(source, line, reason, text);
        }

        public void Warn(string message)
        {
            if (_warned.Add(message)) log.Warn(message);
        }
    }
}
