using Telemetry.Storage.Live;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Recovery;

/// <summary>
/// One rebuild of a territory. Each stretch with late events is judged until its state agrees with what it was. One that never does
/// runs on to the present, and gives a new timeline.
/// </summary>
internal sealed class Rebuild(StoredHistory history, RebuildCauses causes)
{
    /// <summary>Events dated up to this far ahead wait in memory for their time; later ones wait in the store.</summary>
    public const long HeldAhead = Times.Hour;

    /// <summary>A stretch that goes on is compared less and less often, down to this.</summary>
    private const long LongestStep = 16 * Checkpoint.Every;

    private readonly List<Rejudgment> _stretches = [];
    private readonly List<Snapshot> _known = [];
    private readonly WallTime _readAt = history.Context.WallNow;
    private string? _damage;

    /// <summary>A state that is right, unless late events prove to have changed it.</summary>
    public Snapshot? Floor { get; init; }

    /// <summary>How far judging is known to have got.</summary>
    public long ReachedBefore { get; init; } = Times.Never;

    /// <summary>A checkpoint stored after this, in microseconds, may have seen late events that <see cref="Floor"/> has not.</summary>
    public long PublishedBy { get; init; } = long.MaxValue;

    /// <summary>The last stretch began from the exact state of <see cref="Floor"/>.</summary>
    public bool StartedAtFloor { get; private set; }

    private long? LeftAt => history.LeftAt;

    private long Now => _readAt.AsEventTime;

    public async Task<Restoration> RunAsync()
    {
        var startsAtFloor = !causes.Late.Any() && Floor is { State.Length: > 0 } && causes.OnwardAfter >= Floor.Time;
        if (!startsAtFloor) await history.Bounds.FindOldestAsync(history.Store.States, Floor, history.Cancel);
        var late = history.Bounds.Clip(causes.Late);
        if (causes.Late.Min(span => (long?)span.First) is { } first && first <= history.Bounds.Oldest)
            history.Context.Log.TooLateToJudge(history.Name, Times.Iso(first));
        if (LeftAt is null) late = await JudgeInFormerTerritoriesAsync(late);
        if (Floor is not null) _known.Add(Floor);

        RestoredTimeline? present = null;
        while (present is null && (late is not [] || causes.OnwardAfter is not null))
        {
            var after = history.Bounds.Clip(Math.Min(late is [var next, ..] ? next.First - 1 : Times.End, causes.OnwardAfter ?? Times.End));
            (present, var end) = await JudgeStretchAsync(after, late, LeftAt ?? history.Bounds.DoubtedThrough);
            late.RemoveAll(span => span.First <= end);
        }

        if (_stretches.Exists(stretch => stretch.IsOfFormerTerritory))
            FormerTerritories.RaiseEachOnce(present is null ? _stretches : [.. _stretches, present.Rejudgment]);
        return new Restoration(_stretches, present) { Damage = _damage };
    }

    /// <returns>The spans, and the moment when each of their recorders moved here, since it may have come in another state.</returns>
    private async Task<List<LateSpan>> JudgeInFormerTerritoriesAsync(List<LateSpan> late)
    {
        List<LateSpan> moves = [];
        foreach (var (former, theirs) in await FormerTerritories.OfAsync(history, late))
        {
            _stretches.AddRange((await new Rebuild(former, theirs).RunAsync()).Stretches);
            var leftAt = former.LeftAt!.Value;
            if (leftAt > history.Bounds.InForceFrom) moves.AddRange(theirs.Late.Select(span => new LateSpan(span.Unit, leftAt, leftAt)));
        }

        return history.Bounds.Clip(late.Concat(moves));
    }

    /// <param name="settledThrough">See <see cref="HistoryBounds.SettledThrough"/>.</param>
    private async Task<(RestoredTimeline? Present, long End)> JudgeStretchAsync(long after, List<LateSpan> late, long settledThrough)
    {
        var start = await new StartingPoints(history).FindAsync(after, _known);
        StartedAtFloor = start.Kind == StartKind.Exact && start.Time == ReachedBefore;
        if (start.MayLackValues) settledThrough = Math.Max(settledThrough, ReachedBefore);
        var hasCauses = late is not [] || causes.MaintenanceBefore is not null;
        var baseline = after < settledThrough && hasCauses
            ? new Baseline([.. late], causes.MaintenanceBefore ?? history.Maintenance)
            : null;
        var pass = await HistoryPass.BeginAsync(history, start, Math.Max(after, history.Bounds.InForceFrom), baseline);
        await pass.ReplaceCheckpointsAsync(Now);

        var end = await ConvergeAsync(pass, after, late);
        var locomotives = end is null ? await LocomotivesAsync(pass) : [];
        var reconciliation = end is null ? await CatchUpAsync(pass) : await Reconciliation.ReadAsync(history, pass, end);
        await reconciliation.CheckEvidenceAsync();
        if (reconciliation.Lost is [var lost, ..])
            _damage = $"events that findings of {history.Name} cite are gone, such as that of {lost.Unit} at {Times.Iso(lost.Time)}";
        var doubted = Math.Max(settledThrough, reconciliation.DoubtedThrough);
        if (doubted > after && baseline is null && hasCauses) return await JudgeStretchAsync(after, late, doubted);

        Trace(pass, late, doubted);
        var rejudgment = reconciliation.Conclude(doubted);
        if (end is null)
        {
            var nextHeld = await pass.NextEventAsync(Times.End);
            return (new RestoredTimeline(pass.Timeline, rejudgment, _readAt, locomotives, nextHeld), Times.End);
        }

        _stretches.Add(rejudgment);
        _known.Add(pass.Timeline.FloorSnapshot());
        return (null, end.Value);
    }

    private void Trace(HistoryPass pass, List<LateSpan> late, long settledThrough)
    {
        static string At(long time) => time < 0 ? "never" : Times.Iso(time);
        var log = history.Context.Log;
        if (!log.IsEnabled(LogLevel.Debug)) return;
        var stretch = $"{At(pass.After)} to {At(pass.Timeline.Through)}{(LeftAt is null ? "" : " as a former territory")}";
        var spans = string.Join(", ", late.Select(span => $"{history.Names[span.Unit]} {At(span.First)} to {At(span.Last)}"));
        var start = $"{pass.Start.Kind} at {At(pass.Start.Time)}";
        var settled = At(settledThrough);
        log.JudgedAgain(history.Name, stretch, start, settled, spans);
    }

    /// <returns>The time from which the late events change nothing. Null if there is none before the floor.</returns>
    private async Task<long?> ConvergeAsync(HistoryPass pass, long after, List<LateSpan> late)
    {
        var limit = LeftAt ?? Math.Min(ReachedBefore, causes.OnwardAfter ?? Times.End);
        for (var (end, step) = (ClearOf(late, after), Checkpoint.Every); end <= limit; step = Math.Min(2 * step, LongestStep))
        {
            var hadEvents = await pass.ReadThroughAsync(end, Now);
            var (judged, control) = pass.Settle(end);
            if (pass.Control != pass.Timeline && Convergence.Agree(judged, control, pass.Timeline.Territory, after)) return end;
            var stored = LeftAt is null ? await history.Store.States.CheckpointAsync(history.Name, end, history.Cancel) : null;
            if (stored?.StoredAt <= PublishedBy && Convergence.Agree(judged, stored.Snapshot.Checkpoint!, pass.Timeline.Territory, after))
                return end;

            // An event with a wild date may be years from the next.
            var next = hadEvents ? end + step : await pass.NextEventAsync(limit) ?? Times.End;
            end = ClearOf(late, next - 1);
        }

        if (LeftAt is not { } leftAt) return null;
        await pass.ReadThroughAsync(leftAt, Now);
        pass.Settle(leftAt);
        return leftAt;
    }

    /// <summary>The first checkpoint after a time that no late event is near.</summary>
    private static long ClearOf(List<LateSpan> inOrder, long time)
    {
        var due = Checkpoint.DueBy(time) + Checkpoint.Every;
        foreach (var span in inOrder)
        {
            if (span.First <= due + HistoryBounds.WarmUp)
                due = Math.Max(due, Checkpoint.DueBy(span.Last + HistoryBounds.WarmUp) + Checkpoint.Every);
        }

        return due;
    }

    /// <summary>Runs time on to where it had got. A new version starts at once if it follows straight on or has other recorders.</summary>
    private async Task<Reconciliation> CatchUpAsync(HistoryPass pass)
    {
        await pass.ReadThroughAsync(Now + HeldAhead, Now);
        pass.FollowLocomotivesThrough(Now);
        var versions = pass.Start.Versions;
        var regrouped = versions.Skip(1).Where((next, index) => !next.Territory.HasRecordersOf(versions[index].Territory));
        var reached = regrouped.Select(version => version.From).Append(ReachedBefore).Append(history.Bounds.SettledThrough).Max();
        while (true)
        {
            var (change, known) = (history.Versions.LastChange, Math.Max(reached, pass.Timeline.NewestThrough(Now)));
            pass.AdvanceTo(change <= known + Times.Second ? Math.Max(reached, change) : reached);

            // A new version may raise findings that began long before, so what was published is read after the last handover.
            var reconciliation = await Reconciliation.ReadAsync(history, pass, end: null);
            var judged = reconciliation.JudgedThrough(Now);
            if (change > pass.Timeline.Through && change <= judged + Times.Second && judged > reached)
            {
                reached = judged;
                continue;
            }

            pass.AdvanceTo(judged);
            return reconciliation;
        }
    }

    /// <summary>Read before their events are, so that what is stored in between counts as news.</summary>
    private async Task<List<StoredLocomotive>> LocomotivesAsync(HistoryPass pass)
    {
        var range = new EventRange(pass.Locomotives, pass.Timeline.Floor - ForwardedEvent.Memory - 1, Times.End);
        var spans = await history.Store.Events.SpansAsync(range, storedAfter: 0, history.Cancel);
        long Newest(IEnumerable<EventSpan> own, bool here) =>
            own.Where(span => (span.Territory == history.Name) == here).Max(span => (long?)span.Last) ?? Times.Never;

        return [.. spans
            .GroupBy(span => span.Unit, (unit, own) => new StoredLocomotive(unit, Newest(own, here: true), Newest(own, here: false)))
            .Where(locomotive => locomotive.NewestHere != Times.Never).OrderBy(locomotive => locomotive.Unit, StringComparer.Ordinal)];
    }
}
