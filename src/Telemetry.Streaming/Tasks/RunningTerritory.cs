using System.Runtime.InteropServices;
using Telemetry.Detection.History;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Recovery;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Tasks;

/// <summary>The judging of one territory under one claim: it takes events in, runs time on, and publishes what changes.</summary>
internal sealed class RunningTerritory
{
    /// <summary>An onboard finding waits to hear whether its locomotive has crossed, but not for a store that is down.</summary>
    private const long LongestCheck = 15 * Times.Second;

    /// <summary>A locomotive that has just left reports all the time, and only a finding that waits on it is in a hurry.</summary>
    private const long LocomotiveRebuildEvery = 5 * Times.Second;

    /// <summary>A backlog would otherwise write more heads than events.</summary>
    private const long HeadEvery = Times.Minute;

    private readonly LiveContext _context;
    private readonly Territory _territory;
    private readonly Watermark _watermark;
    private readonly List<TaskEffect> _effects;
    private readonly VerdictPublisher _publisher;
    private readonly RecorderLag _lag;
    private readonly WallClockRules _wallClock;
    private readonly Func<Recorder, bool> _isTimed;
    private readonly Func<Judged<Finding>, bool> _shouldWait;
    private readonly Dictionary<FindingKey, WallTime> _checkingSince = [];
    private RebuildCauses _causes = new();

    // While a rebuild runs, the events that it may miss.
    private List<Event>? _sinceRebuildBegan;
    private Timeline _timeline;
    private long? _nextHeld;
    private WallTime _heardAt;
    private WallTime _readAt;
    private WallTime _rebuiltAt = WallTime.Never;
    private WallTime _headStoredAt = WallTime.Never;
    private WallTime _publishingAt;
    private bool _isHeadOutdated;
    private bool _isFinished;

    public RunningTerritory(
        LiveContext context, Territory territory, ClaimedTerritory claimed, Restoration restoration, Watermark watermark,
        List<TaskEffect> effects, WallTime now)
    {
        (_context, _territory, _watermark, _effects, _heardAt) = (context, territory, watermark, effects, now);
        Claimed = claimed with { Head = null, Undelivered = [] };
        _timeline = restoration.Present!.Timeline;
        _publisher = new VerdictPublisher(claimed.Epoch, effects);
        _lag = new RecorderLag(context.Names, territory.Timing.Lateness);
        Locomotives = new TrackedLocomotives(territory, context.Names);
        _isTimed = recorder => _timeline.HasHeard(recorder) && (_watermark.IsFollowing || IsSilent(recorder));
        _shouldWait = ShouldWait;
        Adopt(restoration, missed: [], now);
        _wallClock = new WallClockRules(territory, context.Names, _publisher.Findings, restoration.Present.Rejudgment.Findings, now);
    }

    public ClaimedTerritory Claimed { get; }

    public TrackedLocomotives Locomotives { get; }

    public bool NeedsRebuild => _causes.Any || Locomotives.StaleAfter is not null;

    public bool IsRebuilding => _sinceRebuildBegan is not null;

    /// <summary>Everything before the floor has been published, so the floor may rise and be stored.</summary>
    private bool IsSettled => !NeedsRebuild && !IsRebuilding && !_publisher.IsWaiting;

    public void Receive(List<Event> events, WallTime now)
    {
        _heardAt = now;
        _wallClock.Note(CollectionsMarshal.AsSpan(events), now);
        var fresh = Add(CollectionsMarshal.AsSpan(events), now, identified: false);
        _effects.Add(new TaskEffect.StoreEvents(Claimed.Epoch, fresh));
        _sinceRebuildBegan?.AddRange(fresh);
        Locomotives.Note(CollectionsMarshal.AsSpan(fresh));

        var late = 0;
        foreach (ref readonly var added in CollectionsMarshal.AsSpan(fresh)) late += added.Time <= _timeline.Through ? 1 : 0;
        if (late > 0) _context.Instruments.Late.Add(late);
        _lag.Note(CollectionsMarshal.AsSpan(events), now);
    }

    public void Learn(LocomotivePoll poll) => Locomotives.Learn(poll, _timeline);

    public void Announced(StoredFinding row) => _publisher.Findings.Announced(row);

    public void Tick(TaskInput.Tick tick, WallTime now)
    {
        Reschedule(tick.Maintenance.Of(_territory));
        if (!IsRebuilding && _nextHeld <= now.AsEventTime + (Rebuild.HeldAhead / 2)) _causes.JudgeAgainAfter(_nextHeld.Value - 1);
        var newest = _timeline.NewestThrough(now.AsEventTime + Watermark.Tolerance);
        var watermark = _watermark.Advance(newest, now, tick.CaughtUpAt, _territory.Timing.Lateness);
        _timeline.ExpectBacklog(!_watermark.IsFollowing);
        _timeline.AdvanceTo(watermark);
        Publish(now);
        _wallClock.CheckSilence(_lag, _isTimed, tick.CaughtUpAt, now);
        if (!IsSettled) return;

        // A territory that has gone quiet is stored as it stands, since retention may delete its last events before it speaks again.
        var floor = _timeline.Floor;
        if (floor < newest && newest <= _timeline.Through && !now.IsWithin(_context.Depth.CheckpointDelay, _heardAt)) _timeline.Settle();
        while (_timeline.Slide()) { }
        if (_timeline.Floor > floor)
        {
            _publisher.ForgetThrough(_timeline.Floor, _timeline.Verdicts);
            _isHeadOutdated = true;
        }

        StoreCheckpoints(_timeline.TakeCheckpoints());
        if (!now.IsWithin(HeadEvery, _headStoredAt)) StoreHead(now);
    }

    public void Finish(WallTime now)
    {
        _timeline.AdvanceTo(_timeline.NewestThrough(now.AsEventTime));
        _isFinished = true;
        Publish(now);
        if (!IsSettled) return;

        // The next holder reads and judges again all that is above the floor.
        var floor = _timeline.Floor;
        _timeline.Trim();
        _isHeadOutdated |= _timeline.Floor > floor;
        StoreCheckpoints(_timeline.TakeCheckpoints());
        StoreHead(now);
    }

    public bool IsRebuildDue(WallTime now) => _causes.Any || _checkingSince.Count > 0 || !now.IsWithin(LocomotiveRebuildEvery, _rebuiltAt);

    public (RebuildCauses Causes, Snapshot Floor) BeginRebuild(WallTime now)
    {
        if (Locomotives.TakeStaleAfter() is { } stale)
        {
            // What has not been judged yet has not been published either.
            _causes.JudgeAgainAfter(Math.Min(stale, _timeline.Through));
            if (stale < _timeline.Floor) Claimed.Epoch.Outdate();
        }

        var causes = _causes;
        (_causes, _sinceRebuildBegan, _rebuiltAt) = (new RebuildCauses(), [], now);
        return (causes, _timeline.FloorSnapshot());
    }

    public void EndRebuild(Restoration restoration, WallTime now)
    {
        var missed = _sinceRebuildBegan!;
        _sinceRebuildBegan = null;
        Adopt(restoration, missed, now);
    }

    private void Adopt(Restoration restoration, List<Event> missed, WallTime now)
    {
        foreach (var stretch in restoration.Stretches)
        {
            _publisher.Publish(stretch);
            StoreCheckpoints(stretch.Checkpoints);
        }

        if (restoration.Present is { } present) Replace(present, missed, now);
        _publisher.ForgetThrough(_timeline.Floor, _timeline.Verdicts);
        _isHeadOutdated |= restoration.OutdatesHead;
    }

    /// <summary>What came during the rebuild is measured afresh against the new timeline, which may go back further or less far.</summary>
    private void Replace(RestoredTimeline present, List<Event> missed, WallTime now)
    {
        var (through, maintenance) = (_timeline.Through, _timeline.Maintenance);
        (_timeline, _nextHeld, _readAt, _causes) = (present.Timeline, present.NextHeld, present.ReadAt, new RebuildCauses());

        // The pass may have read some of the missed events already, and then adding them does not show that they change anything.
        _timeline.RevisedAfter = missed.Where(one => one.Time > _timeline.Floor).Select(one => one.Time - 1)
            .Append(present.Rejudgment.After).Min();
        _publisher.Recall(present.Rejudgment);
        Add(CollectionsMarshal.AsSpan(missed), now, identified: true);
        Reschedule(maintenance);
        _timeline.AdvanceTo(through);

        Locomotives.Adopt(present);
        Publish(now);
        _publisher.EndOrphans(present.Rejudgment);
        StoreCheckpoints(present.Rejudgment.Checkpoints);
    }

    private void Reschedule(MaintenanceSchedule maintenance)
    {
        var before = _timeline.Maintenance;
        if (_timeline.Reschedule(maintenance) is { } changed) _causes.Rescheduled(changed, before);
    }

    /// <returns>Those that are not known to be repeats, each with its ordinal.</returns>
    private List<Event> Add(Span<Event> events, WallTime now, bool identified)
    {
        var (floor, horizon) = (_timeline.Floor, now.AsEventTime + Rebuild.HeldAhead);
        List<Event> fresh = new(events.Length);
        List<Event>? beyond = null;
        foreach (ref readonly var added in events)
        {
            if (added.Time <= floor) _causes.Add(new LateSpan(added.Unit, added.Time, added.Time));
            else if (added.Time > horizon) _nextHeld = Math.Min(_nextHeld ?? long.MaxValue, added.Time);
            else continue;
            (beyond ??= []).Add(added);
        }

        if (beyond is not null)
        {
            if (_causes.Any) Claimed.Epoch.Outdate();
            new EventWindow(_territory, _context.Names).Add(CollectionsMarshal.AsSpan(beyond), fresh);
        }

        _timeline.Add(beyond is null ? events : Within(events, floor, horizon), fresh, identified);
        return fresh;
    }

    private static Event[] Within(Span<Event> events, long after, long through) =>
        Array.FindAll(events.ToArray(), added => added.Time > after && added.Time <= through);

    private void Publish(WallTime now)
    {
        _publishingAt = now;
        _publisher.Publish(_timeline, _shouldWait);
        if (!_publisher.IsWaiting) _checkingSince.Clear();
        if (!IsRebuilding && _publisher.StaleAfter is { } stale) _causes.JudgeAgainAfter(stale);
    }

    /// <summary>Only what is above the floor can wait: the rest is about to be forgotten.</summary>
    private bool ShouldWait(Judged<Finding> raised)
    {
        var (now, isLastChance) = (_publishingAt, _isFinished && !_watermark.IsFollowing);
        var mayWait = raised.At > _timeline.Floor && !isLastChance;
        if (mayWait && (MayHaveCrossed(raised.Verdict.Key, now) || _lag.ShouldWait(raised, now))) return true;
        _checkingSince.Remove(raised.Verdict.Key);
        if (_watermark.IsFollowing)
            _context.Instruments.AlertDelay.Record(Times.Seconds(Math.Max(0, now.AsEventTime - raised.At - _territory.Timing.Lateness)));
        return false;
    }

    /// <summary>A locomotive that seems not to have answered its alarm may have done so in the next territory.</summary>
    private bool MayHaveCrossed(FindingKey key, WallTime now)
    {
        if (_isFinished || Locomotives.CheckedAt(key.Site) is not { } checkedAt) return false;
        _checkingSince.TryAdd(key, now);
        var since = _checkingSince[key];
        return now - since < LongestCheck && (checkedAt < since || ((NeedsRebuild || IsRebuilding) && _readAt < since));
    }

    private bool IsSilent(Recorder recorder) => _timeline.Verdicts.Findings.Any(
        judged => judged.Verdict is { IsOpen: true } finding && finding.Rule == Rule.RecorderSilent && finding.Subject == recorder.Unit);

    private void StoreCheckpoints(IEnumerable<Snapshot> checkpoints)
    {
        foreach (var checkpoint in checkpoints) _effects.Add(new TaskEffect.StoreCheckpoint(Claimed.Epoch, checkpoint));
    }

    private void StoreHead(WallTime now)
    {
        if (!_isHeadOutdated || _timeline.Floor < 0) return;

        // A head also vouches for what its locomotives did elsewhere, up to a little before it was stored.
        if (Locomotives.All.Any(tracked => now - tracked.CheckedAt > StateRestorer.LocomotivesLag / 2)) return;
        _effects.Add(new TaskEffect.StoreHead(Claimed.Epoch, _timeline.FloorSnapshot()));
        (_isHeadOutdated, _headStoredAt) = (false, now);
    }
}
