using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Recovery;

/// <summary>
/// One rebuild of a territory. Each stretch with late events is judged until its state agrees with what it was. One that never does
/// runs on to the present, and gives a new timeline.
/// </summary>
internal sealed class Rebuild(StoredHistory history, RebuildCauses causes, MaintenanceCalendar calendar)
{
    /// <summary>Events dated up to this far ahead wait in memory for their time; later ones wait in the store.</summary>
    public const long HeldAhead = Times.Hour;

    /// <summary>A stretch that goes on is compared less and less often, down to this.</summary>
    private const long LongestStep = 16 * Checkpoint.Every;

    private readonly MaintenanceSchedule _maintenance = calendar.Of(history.Territory);
    private readonly List<Rejudgment> _stretches = [];
    private readonly List<Snapshot> _known = [];
    private readonly WallTime _readAt = history.Context.WallNow;
    private string? _damage;

    /// <summary>An exact state that is right, unless late events prove to have changed it.</summary>
    public Snapshot? Floor { get; init; }

    /// <summary>How far judging is known to have got.</summary>
    public long ReachedBefore { get; init; } = Times.Never;

    /// <summary>A checkpoint that was stored after this, in microseconds, may have seen late events that <see cref="Floor"/> has not.</summary>
    public long PublishedBy { get; init; } = long.MaxValue;

    public bool StartedAtFloor { get; private set; }

    /// <summary>Set for a territory that the units used to belong to: when they left it.</summary>
    private long? LeftAt { get; init; }

    private long Now => _readAt.AsEventTime;

    public async Task<Restoration> RunAsync()
    {
        var late = history.Bounds.Clip(causes.Late);
        if (causes.Late.Min(span => (long?)span.First) is { } first && first <= history.Bounds.RetainedAfter)
            history.Context.Log.TooLateToJudge(history.Name, Times.Iso(first));
        if (LeftAt is null && late is not []) await RebuildFormerTerritoriesAsync(late);
        if (Floor is not null) _known.Add(Floor);

        RestoredTimeline? present = null;
        while (present is null && (late is not [] || causes.OnwardAfter is not null))
        {
            var after = history.Bounds.Clip(Math.Min(late is [var next, ..] ? next.First - 1 : Times.End, causes.OnwardAfter ?? Times.End));
            (present, var end) = await JudgeStretchAsync(after, late, LeftAt ?? history.Bounds.SettledThrough);
            late.RemoveAll(span => span.First <= end);
        }

        return new Restoration(_stretches, present) { Damage = _damage };
    }

    /// <param name="settledThrough">See <see cref="HistoryBounds.SettledThrough"/>.</param>
    private async Task<(RestoredTimeline? Present, long End)> JudgeStretchAsync(long after, List<LateSpan> late, long settledThrough)
    {
        var start = await new StartingPoints(history, _maintenance).FindAsync(after, _known);
        StartedAtFloor = start.Kind == StartKind.Exact && start.Time == ReachedBefore;
        var hasCauses = late is not [] || causes.MaintenanceBefore is not null;
        var baseline = after < settledThrough && hasCauses ? new Baseline([.. late], causes.MaintenanceBefore ?? _maintenance) : null;
        var pass = await HistoryPass.BeginAsync(history, start, Math.Max(after, history.Bounds.InForceFrom), _maintenance, baseline);
        await pass.ReplaceCheckpointsAsync(ReachedBefore);

        var end = await ConvergeAsync(pass, after, late);
        var locomotives = end is null ? await LocomotivesAsync(pass) : [];
        if (end is null) await pass.ReadThroughAsync(Now + HeldAhead, Now);
        var reconciliation = await Reconciliation.ReadAsync(history, pass, end, LeftAt is not null);
        if (end is null) CatchUp(pass, reconciliation);

        await reconciliation.CheckEvidenceAsync();
        if (reconciliation.Lost is [var lost, ..])
            _damage = $"events that findings of {history.Name} cite are gone, such as that of {lost.Unit} at {Times.Iso(lost.Time)}";
        var doubted = Math.Max(settledThrough, reconciliation.DoubtedThrough);
        if (doubted > after && baseline is null && hasCauses) return await JudgeStretchAsync(after, late, doubted);

        var rejudgment = reconciliation.Conclude(doubted, LeftAt is not null);
        if (end is null) return (new RestoredTimeline(pass.Timeline, rejudgment, _readAt, locomotives, await pass.NextEventAsync(Times.End)), Times.End);
        _stretches.Add(rejudgment);
        _known.Add(pass.Timeline.FloorSnapshot());
        return (null, end.Value);
    }

    /// <returns>The time from which the late events change nothing. Null if there is none before the floor.</returns>
    private async Task<long?> ConvergeAsync(HistoryPass pass, long after, List<LateSpan> late)
    {
        var limit = LeftAt ?? Math.Min(ReachedBefore, causes.OnwardAfter ?? Times.End);
        var step = Checkpoint.Every;
        for (var end = ClearOf(late, after); end <= limit; end = ClearOf(late, end + step - 1), step = Math.Min(2 * step, LongestStep))
        {
            var hadEvents = await pass.ReadThroughAsync(end, Now);
            var (judged, control) = pass.Settle(end);
            if (pass.Control != pass.Timeline && Convergence.Agree(judged, control, pass.Timeline.Territory, after)) return end;
            var stored = LeftAt is null ? await history.Store.States.CheckpointAsync(history.Name, end, history.Cancel) : null;
            if (stored?.StoredAt <= PublishedBy && Convergence.Agree(judged, stored.Snapshot.Checkpoint!, pass.Timeline.Territory, after))
                return end;

            // An event with a wild date may be years from the next.
            if (!hadEvents) (end, step) = ((await pass.NextEventAsync(limit) ?? limit) - 1, 1);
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
            if (span.First <= due + HistoryBounds.WarmUp) due = Math.Max(due, Checkpoint.DueBy(span.Last + HistoryBounds.WarmUp) + Checkpoint.Every);
        }

        return due;
    }

    /// <summary>Runs time on to where it had got. A new version that follows straight on from there comes into force at once.</summary>
    private void CatchUp(HistoryPass pass, Reconciliation reconciliation)
    {
        pass.FollowLocomotivesThrough(Now);
        var reached = Math.Max(Math.Max(ReachedBefore, history.Bounds.SettledThrough), reconciliation.JudgedThrough(Now));
        var (change, known) = (history.Versions.LastChange, Math.Max(reached, pass.Timeline.NewestThrough(Now)));
        pass.AdvanceTo(change <= known + Times.Second ? Math.Max(reached, change) : reached);
    }

    /// <summary>Read before their events are, so that what is stored in between counts as news.</summary>
    private async Task<List<StoredLocomotive>> LocomotivesAsync(HistoryPass pass)
    {
        var range = new EventRange(pass.Locomotives, pass.Timeline.Floor - ForwardedEvent.Memory - 1, Times.End);
        var spans = await history.Store.Events.SpansAsync(range, storedAfter: 0, history.Cancel);
        long Newest(IEnumerable<EventSpan> own, bool here) =>
            own.Where(span => (span.Territory == history.Name) == here).Max(span => (long?)span.Last) ?? Times.Never;

        return [.. spans.GroupBy(span => span.Unit, (unit, own) => new StoredLocomotive(unit, Newest(own, here: true), Newest(own, here: false)))
            .Where(locomotive => locomotive.NewestHere != Times.Never).OrderBy(locomotive => locomotive.Unit, StringComparer.Ordinal)];
    }

    /// <summary>A late event from before its recorder came here is judged in the territory that it then belonged to.</summary>
    private async Task RebuildFormerTerritoriesAsync(List<LateSpan> late)
    {
        if (history.Hearings.FormerNames is not [_, ..] names) return;
        var versions = await history.VersionsFromAsync(late[0].First - 1);
        long ListedFrom(int unit)
        {
            var without = versions.FindLastIndex(version => !version.Territory.Recorders.Exists(one => one.Unit == history.Names[unit]));
            return Math.Max(history.Bounds.InForceFrom, without < 0 || without + 1 == versions.Count ? Times.Never : versions[without + 1].From);
        }

        var claims = await history.Store.States.ClaimsAsync(history.Cancel);
        var leftBy = Times.End;
        foreach (var claim in names.Select(name => claims.GetValueOrDefault(name) ?? new OwnershipClaim(name, 0, "", Times.Never))
            .OrderByDescending(claim => claim.InForceFrom))
        {
            var theirs = late.FindAll(span => span.First <= Math.Min(leftBy, ListedFrom(span.Unit))
                && history.Hearings.Of(history.Names[span.Unit]).Any(hearing => hearing.Territory == claim.Territory));
            if (theirs is []) continue;
            await RebuildFormerAsync(claim, theirs, Math.Min(leftBy, theirs.Max(span => ListedFrom(span.Unit))));
            if (claim.InForceFrom != Times.Never) leftBy = claim.InForceFrom;
        }
    }

    private async Task RebuildFormerAsync(OwnershipClaim claim, List<LateSpan> late, long leftAt)
    {
        var (store, railroad, cancel) = (history.Store, history.Railroad, history.Cancel);
        var versions = new TerritoryVersions(claim.Territory, await store.States.UsesAsync(claim.Territory, cancel));
        if (await versions.FromAsync(leftAt - 1, railroad, store.States, cancel) is not [var (_, then), ..]) return;

        var former = await StoredHistory.OpenAsync(history.Context, store, railroad, then, claim, versions, cancel);
        var theirs = new RebuildCauses();
        foreach (var span in late) theirs.Add(span with { Last = Math.Min(span.Last, leftAt) });
        _stretches.AddRange((await new Rebuild(former, theirs, calendar) { LeftAt = leftAt }.RunAsync()).Stretches);
    }
}
