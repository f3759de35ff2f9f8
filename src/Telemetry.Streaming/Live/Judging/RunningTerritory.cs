using System.Runtime.InteropServices;
using Telemetry.Detection.History;

namespace Telemetry.Streaming.Live.Judging;

/// <summary>The judging of one loaded territory under one epoch: it takes events in, runs time on, and publishes what changes.</summary>
internal sealed class RunningTerritory
{
    private const string Superseded = "Events that came late show that it did not happen.";

    /// <summary>An onboard finding waits to hear whether its locomotive has crossed, but not for a store that is down.</summary>
    private const long LongestCheck = 15 * Times.Second;

    /// <summary>A locomotive that has just left reports all the time, and only a finding that waits on it is in a hurry.</summary>
    private const long HeedEvery = 5 * Times.Second;

    private readonly LiveContext _context;
    private readonly Territory _territory;
    private readonly StoreWriter _writer;
    private readonly FindingChangelog _findings;
    private readonly MovementChangelog _movements;
    private readonly Watermark _clock;
    private readonly Checkpoints _checkpoints;
    private readonly RecorderLag _arrivals;
    private readonly WallClockRules _wallClock;
    private readonly Func<Recorder, bool> _isTimed;
    private readonly HashSet<FindingKey> _waiting = [];
    private readonly Dictionary<FindingKey, long> _checkingSince = [];
    private readonly List<Event> _fresh = [];
    private Timeline _timeline;
    private long _readAt;
    private long _heededAt;
    private bool _isFinished;

    public RunningTerritory(LiveContext context, Territory territory, StoreWriter writer, FindingChangelog changelog, Replay replay)
    {
        (_context, _territory, _writer, _findings, _timeline) = (context, territory, writer, changelog, replay.Timeline);
        _movements = new MovementChangelog(OwnershipEpoch, movement => writer.Add(OwnershipEpoch, movement));
        _clock = new Watermark(territory.Timing.Lateness);
        _checkpoints = new Checkpoints(changelog.OwnershipEpoch, snapshot => writer.Add(changelog.OwnershipEpoch, snapshot));
        _arrivals = new RecorderLag(context.Names, territory.Timing.Lateness);
        Visitors = new Visitors(territory, context.Names);
        _isTimed = recorder => _timeline.HasHeard(recorder) && (_clock.IsFollowing || IsSilent(recorder));
        Adopt(replay, [], replay.Timeline.Maintenance);
        _wallClock = new WallClockRules(territory, context.Names, changelog, replay.Findings, context.Now);
    }

    public OwnershipEpoch OwnershipEpoch => _findings.OwnershipEpoch;

    public Visitors Visitors { get; }

    public MaintenanceSchedule Maintenance => _timeline.Maintenance;

    /// <summary>A rebuild is called for, or under way.</summary>
    public bool IsStale => StaleAfter is not null || Visitors.StaleAfter is not null || SinceRebuildBegan is not null;

    /// <summary>
    /// Set when events or maintenance windows have come that the timeline cannot reach: it must be rebuilt, revising all after this time.
    /// </summary>
    public long? StaleAfter { get; set; }

    /// <summary>The time of the first stored event that is too far ahead to be in the timeline.</summary>
    public long? NextHeld { get; private set; }

    /// <summary>While a rebuild runs, gathers the events that it may miss.</summary>
    public List<Event>? SinceRebuildBegan { get; set; }

    public void Receive(Span<Event> events, long now)
    {
        _wallClock.Note(events, now);
        _fresh.Clear();
        Add(events, now, identified: false);
        var fresh = CollectionsMarshal.AsSpan(_fresh);
        _writer.Add(fresh);
        SinceRebuildBegan?.AddRange(fresh);
        Visitors.Note(fresh);

        var late = 0;
        foreach (ref readonly var added in fresh) late += added.Time <= _timeline.Through ? 1 : 0;
        if (late > 0) _context.Instruments.Late.Add(late);
        _arrivals.Note(events, now);
    }

    public void Reschedule(MaintenanceSchedule maintenance)
    {
        if (_timeline.Reschedule(maintenance) is { } changed) CallForRebuild(changed - 1);
    }

    public void Learn(Survey survey) => Visitors.Learn(survey, _timeline);

    /// <summary>Calls for any rebuild that the visitors need. They keep that to themselves while another is under way.</summary>
    public void HeedVisitors(long now)
    {
        if (Visitors.StaleAfter is not { } stale || (now - _heededAt < HeedEvery && _checkingSince.Count == 0)) return;
        _heededAt = now;

        // What has not been judged yet has not been published either.
        var after = Math.Min(stale, _timeline.Through);
        CallForRebuild(after);
        Visitors.StaleAfter = null;
        if (after < _timeline.Floor) OwnershipEpoch.Outdate();
    }

    public void Tick(long now, long caughtUpAt)
    {
        var reach = _clock.Reach(_timeline.NewestThrough(now + Watermark.Tolerance), now, caughtUpAt);
        _timeline.ExpectBacklog(!_clock.IsFollowing);
        _timeline.AdvanceTo(reach);
        Publish(now);
        _wallClock.CheckSilence(_arrivals, _isTimed, caughtUpAt, now);

        // A snapshot vouches for everything before it having been published.
        if (_waiting.Count > 0 || IsStale) return;
        while (_timeline.Slide() is { } snapshot)
        {
            _checkpoints.Offer(snapshot);
            _timeline.Verdicts.ForgetThrough(snapshot.Time);
            _findings.ForgetThrough(snapshot.Time, _timeline.Verdicts);
            _movements.ForgetThrough(snapshot.Time);
        }

        _checkpoints.StoreIfDue(now);
    }

    /// <summary>No more events will come, so there is nothing to wait for.</summary>
    public void Finish(long now)
    {
        _timeline.AdvanceTo(_timeline.NewestThrough(now));
        _isFinished = true;
        Publish(_clock.IsFollowing ? now : long.MaxValue);
        _checkpoints.Store();
    }

    /// <summary>Carries on with a timeline rebuilt from the store.</summary>
    /// <param name="maintenance">As it stands now, which may not be as it stood when the rebuild began.</param>
    public void Adopt(Replay replay, Span<Event> missed, MaintenanceSchedule maintenance)
    {
        var (now, through) = (_context.Now, _timeline.Through);
        (_timeline, NextHeld, _readAt) = (replay.Timeline, replay.NextHeld, replay.ReadAt);
        _timeline.RevisedAfter = replay.After;
        _fresh.Clear();
        Add(missed, now, identified: true);
        Reschedule(maintenance);
        _timeline.AdvanceTo(Math.Max(through, replay.JudgedThrough(now)));

        Visitors.Adopt(replay);
        _findings.Recall(replay.Findings, replay.Measurements, replay.RecalledAfter);
        _movements.Recall(replay.Movements);
        _timeline.Verdicts.Touched.UnionWith(
            [.. _timeline.Verdicts.Findings.Select(finding => finding.Verdict.Key), .. _findings.JudgedKeys]);
        Publish(now);
        var sound = replay.Snapshots.FindAll(snapshot => snapshot.Time <= (Visitors.StaleAfter ?? long.MaxValue));
        if (_waiting.Count == 0 && StaleAfter is null) sound.ForEach(snapshot => _writer.Add(OwnershipEpoch, snapshot));
        _timeline.Verdicts.ForgetThrough(_timeline.Floor);
    }

    private void CallForRebuild(long after) => StaleAfter = Math.Min(StaleAfter ?? after, after);

    private void Add(Span<Event> events, long now, bool identified)
    {
        List<Event>? beyond = null;
        var within = events;
        foreach (ref readonly var added in events)
        {
            if (added.Time <= _timeline.Floor) CallForRebuild(added.Time - 1);
            else if (added.Time > now + Watermark.HeldAhead) NextHeld = Math.Min(NextHeld ?? long.MaxValue, added.Time);
            else continue;
            (beyond ??= []).Add(added);
        }

        if (beyond is not null)
        {
            if (StaleAfter is not null) OwnershipEpoch.Outdate();
            new EventWindow(_territory, _context.Names).Add(CollectionsMarshal.AsSpan(beyond), _fresh);
            within = events.ToArray().Where(added => added.Time > _timeline.Floor && added.Time <= now + Watermark.HeldAhead).ToArray();
        }

        _timeline.Add(within, _fresh, identified);
    }

    private void Publish(long now)
    {
        var (verdicts, after) = (_timeline.Verdicts, _timeline.RevisedAfter);
        _findings.Publish(verdicts.Measurements, after);
        _movements.Publish(verdicts.Movements, after);
        if (_movements.StaleAfter is { } stale) CallForRebuild(stale);
        _timeline.RevisedAfter = _timeline.Through;
        if (verdicts.Touched.Count + _waiting.Count > 0) PublishFindings(after, now);
    }

    private void PublishFindings(long after, long now)
    {
        var verdicts = _timeline.Verdicts;
        _waiting.UnionWith(verdicts.Touched.Where(key => _findings.IsAffected(key, verdicts[key], after)));
        verdicts.Touched.Clear();
        foreach (var key in _waiting.OrderBy(key => verdicts[key]?.At).ThenBy(key => key.Start).ToList())
        {
            if (verdicts[key] is { Verdict.WithdrawnReason: null } raised && _findings[key]?.Finding is not { WithdrawnReason: null })
            {
                // Only what the timeline still reaches can wait: the rest is about to be forgotten.
                if (raised.At > _timeline.Floor && (MayHaveCrossed(key, now) || _arrivals.ShouldWait(raised, now))) continue;
                if (_clock.IsFollowing)
                    _context.Instruments.AlertDelay.Record(Times.Seconds(Math.Max(0, now - raised.At - _territory.Timing.Lateness)));
            }

            _waiting.Remove(key);
            _checkingSince.Remove(key);
            _findings.Publish(key, verdicts[key], Superseded);
        }
    }

    /// <summary>A locomotive that seems not to have answered its alarm may have done so in the next territory.</summary>
    private bool MayHaveCrossed(FindingKey key, long now)
    {
        if (_isFinished || Visitors.CheckedAt(key.Site) is not { } checkedAt) return false;
        _checkingSince.TryAdd(key, now);
        var since = _checkingSince[key];
        return now - since < LongestCheck && (checkedAt < since || (IsStale && _readAt < since));
    }

    private bool IsSilent(Recorder recorder) => _timeline.Verdicts.Findings.Any(
        judged => judged.Verdict is { IsOpen: true } finding && finding.Rule == Rule.RecorderSilent && finding.Subject == recorder.Unit);
}
