using Telemetry.Storage;
using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Live.Judging;

namespace Telemetry.Streaming.Batch;

/// <summary>
/// Judges a territory's stored events again from the first, and brings the stored verdicts that start in a span into line.
/// No one is notified: this is history.
/// </summary>
internal sealed class Reprocessing(
    Store store, Railroad railroad, MaintenanceCalendar maintenance, long from, long to, TimeProvider clock) : IOutlet
{
    private const string Reason = "The events were judged again, and do not give it.";

    private readonly NameTable _names = new();
    private readonly FindingRows _findings = new();
    private readonly List<StoredMeasurement> _measurements = [];
    private long _from;

    /// <summary>Findings that were added, changed or withdrawn.</summary>
    public List<Finding> Changed { get; } = [];

    public async Task RunAsync(Territory territory, CancellationToken cancel)
    {
        var now = clock.GetUtcNow().ToUnixTimeMilliseconds();
        var events = new StoredEvents(store, _names, railroad, territory);
        if (await events.SpanAsync(Times.Never, now, cancel) is not { } span) return;

        // Findings outlive their events under retention, and those cannot be judged again.
        _from = Math.Max(from, span.First);
        var earlier = (await new StoredOwnership(store).ClaimsAsync(cancel)).GetValueOrDefault(territory.Name);
        var claim = await OwnershipEpoch.ClaimAsync(territory, earlier, events, now, cancel);
        await store.WriteAsync(new ClaimRows().With([claim]), cancel);
        await events.AdoptAsync(cancel);

        // Train movements are too many to compare in memory. All are written anew, and then those that were not are withdrawn.
        var movements = new TrainMovementWriter(store, _names, claim.Revision, Covers);
        var replay = await Replay.RunAsync(
            store, _names, railroad, territory, maintenance.Of(territory), start: null, _from - 1, now, cancel, movements);
        var (verdicts, changelog) = (replay.Timeline.Verdicts, new FindingChangelog(new OwnershipEpoch(claim), this));
        replay.Timeline.AdvanceTo(Math.Max(span.Last, replay.JudgedThrough(now)));
        changelog.Recall(replay.Findings, replay.Measurements, replay.RecalledAfter);
        foreach (var key in verdicts.Findings.Select(finding => finding.Verdict.Key).Union(changelog.JudgedKeys)
            .Where(key => Covers(key.Start)).ToList())
        {
            changelog.Publish(key, verdicts[key], Reason);
        }

        changelog.Publish(verdicts.Measurements, _from - 1);

        await store.WriteAsync(_findings, cancel);
        foreach (var some in _measurements.Chunk(200_000)) await store.WriteAsync(new MeasurementRows(_names).With(some), cancel);
        _measurements.Clear();

        await movements.AddAsync(verdicts.Movements.Through(Times.End), cancel);
        await movements.FinishAsync(cancel);
        await new StoredTrainMovements(store, territory.Name).WithdrawOlderAsync(claim.Revision, _from, to, cancel);
    }

    public StoredFinding Write(OwnershipEpoch epoch, StoredFinding finding, bool isNews)
    {
        _findings.Add(finding);
        if (isNews) Changed.Add(finding.Finding);
        return finding;
    }

    public void Write(OwnershipEpoch epoch, StoredMeasurement measurement)
    {
        if (Covers(measurement.Taken.Time)) _measurements.Add(measurement);
    }

    private bool Covers(long time) => time >= _from && time < to;
}
