using Telemetry.Detection;
using Telemetry.Storage;

namespace Telemetry.Streaming;

/// <summary>
/// A territory judged again from its stored events, beside the verdicts that the store holds for the same time. This one
/// mechanism serves start-up, hand-over, a changed territory file, very late events and reprocessing.
/// </summary>
/// <param name="After">Verdicts judged after this time are to be brought into line.</param>
/// <param name="Snapshots">Taken on the way, and worth storing.</param>
/// <param name="NextHeld">The time of the first stored event that lies too far ahead to have been loaded.</param>
internal sealed record Replay(
    Timeline Timeline,
    long After,
    List<StoredFinding> Findings,
    List<Judged<Measurement>> Measurements,
    long RecalledAfter,
    List<Snapshot> Snapshots,
    long? NextHeld)
{
    private const int SnapshotsWorthStoring = 32;

    /// <param name="start">A snapshot from no later than <paramref name="after"/>, if there is one.</param>
    /// <param name="now">Events after this are loaded for an hour ahead, but not judged.</param>
    public static async Task<Replay> RunAsync(
        Store store, NameTable names, Railroad railroad, Territory territory, Snapshot? start, long after, long now,
        CancellationToken cancel)
    {
        var (events, verdicts) = (new StoredEvents(store, names, railroad, territory), new StoredVerdicts(store));
        var (timeline, snapshots) = (new Timeline(territory, names, start), new List<Snapshot>());
        var horizon = now + EventClock.HeldAhead;
        await foreach (var page in events.ReadAsync(timeline.Floor, horizon, cancel))
        {
            timeline.Add(page, []);
            timeline.AdvanceTo(timeline.NewestThrough(now) - territory.Timing.Lateness);
            while (timeline.Slide() is { } snapshot) snapshots.Add(snapshot);
            snapshots.RemoveRange(0, Math.Max(0, snapshots.Count - SnapshotsWorthStoring));
            timeline.Verdicts.Touched.Clear();
            timeline.Verdicts.ForgetThrough(Math.Min(after, timeline.Floor));
        }

        // A finding is never judged before it starts, so this reaches the stored state of each one that the timeline knows.
        var recalled = Math.Min(after, timeline.Floor);
        var oldest = timeline.Verdicts.Findings.Select(finding => finding.Verdict.Start - 1).Append(recalled).Min();
        return new Replay(
            timeline,
            after,
            await verdicts.UnsettledAsync(territory.Name, Math.Max(oldest, StoredFinding.ByWallClock), cancel),
            await verdicts.MeasurementsAsync(territory.Name, recalled, names, cancel),
            recalled,
            snapshots,
            (await events.SpanAsync(horizon, Times.End, cancel))?.First);
    }

    /// <summary>Time had already passed this far, perhaps by the wall clock. Stopping short would withdraw what that found.</summary>
    public long JudgedThrough(long now) =>
        Findings.Where(stored => stored.Finding.WithdrawnReason is null).Select(stored => stored.JudgedAt)
            .Concat(Measurements.Select(measurement => measurement.At)).Where(at => at >= 0 && at <= now).Append(Times.Never).Max();
}
