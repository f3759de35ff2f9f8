using System.Runtime.InteropServices;
using Telemetry.Detection.History;
using Telemetry.Detection.Ordering;
using Telemetry.Storage;
using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;

namespace Telemetry.Streaming.Live.Judging;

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

    public IReadOnlyList<StoredVisitor> Visitors { get; private init; } = [];

    /// <summary>The stored train movements that were judged after <see cref="RecalledAfter"/>.</summary>
    public IReadOnlyList<Judged<TrainMovement>> Movements { get; init; } = [];

    /// <summary>What was stored after this, by our clock, may be missing from it.</summary>
    public long ReadAt { get; private init; }

    /// <summary>For a territory that has nothing stored.</summary>
    public static Replay OfNothing(Territory territory, NameTable names, long now) =>
        new(new Timeline(territory, names, start: null), Times.Never, [], [], Times.Never, [], NextHeld: null) { ReadAt = now };

    /// <param name="start">A snapshot from no later than <paramref name="after"/>, if there is one.</param>
    /// <param name="now">Events after this are loaded for an hour ahead, but not judged.</param>
    /// <param name="movements">Takes the train movements as they pass out of reach. None is then recalled from the store.</param>
    public static async Task<Replay> RunAsync(
        Store store, NameTable names, Railroad railroad, Territory territory, MaintenanceSchedule maintenance, Snapshot? start,
        long after, long now, CancellationToken cancel, TrainMovementWriter? movements = null)
    {
        var (events, verdicts) = (new StoredEvents(store, names, railroad, territory), new StoredVerdicts(store));
        var (timeline, snapshots) = (new Timeline(territory, names, start, maintenance: maintenance), new List<Snapshot>());
        timeline.ExpectBacklog(true);
        var horizon = now + Watermark.HeldAhead;
        var visitors = await events.VisitorsAsync(timeline.Floor, cancel);
        List<string> roaming = [.. visitors.Where(visitor => visitor.NewestElsewhere != Times.Never).Select(visitor => visitor.Unit)];
        var addressed = new Addressed(names.Intern(territory.Name));
        var router = new LocomotiveRouter(railroad, names, addressed);
        foreach (var reading in await events.ReadingsAsync(roaming, timeline.Floor, cancel))
            router.Resume(reading, addressed.Territory, timeline.Floor);

        await foreach (var page in events.ReadAsync(timeline.Floor, horizon, roaming, cancel))
        {
            router.Accept(page);
            router.Flush();
            timeline.Add(CollectionsMarshal.AsSpan(addressed.Events), []);
            addressed.Events.Clear();
            timeline.AdvanceTo(timeline.NewestThrough(now) - territory.Timing.Lateness);
            while (timeline.Slide() is { } snapshot) snapshots.Add(snapshot);
            snapshots.RemoveRange(0, Math.Max(0, snapshots.Count - SnapshotsWorthStoring));
            if (movements is not null)
            {
                await movements.AddAsync(timeline.Verdicts.Movements.Through(timeline.Floor), cancel);
                timeline.Verdicts.Movements.ForgetThrough(timeline.Floor);
            }

            timeline.Verdicts.Touched.Clear();
            timeline.Verdicts.ForgetThrough(Math.Min(after, timeline.Floor));
        }

        timeline.FollowThrough(now);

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
            (await events.SpanAsync(horizon, Times.End, cancel))?.First)
        {
            Visitors = visitors,
            Movements = movements is null
                ? await new StoredTrainMovements(store, territory.Name).JudgedAfterAsync(recalled, names, cancel)
                : [],
            ReadAt = now,
        };
    }

    /// <summary>Time had already passed this far, perhaps by the wall clock. Stopping short would withdraw what that found.</summary>
    public long JudgedThrough(long now) =>
        Findings.Where(stored => stored.Finding.WithdrawnReason is null).Select(stored => stored.JudgedAt)
            .Concat(Measurements.Select(measurement => measurement.At)).Concat(Movements.Select(movement => movement.At))
            .Where(at => at >= 0 && at <= now).Append(Times.Never).Max();

    /// <summary>Keeps the events that are for one territory.</summary>
    private sealed class Addressed(int territory) : IEventSink
    {
        public int Territory => territory;

        public List<Event> Events { get; } = [];

        public void Accept(ReadOnlySpan<Event> events)
        {
            foreach (ref readonly var passing in events)
            {
                if (passing.Addressee() == territory) Events.Add(passing);
            }
        }
    }
}
