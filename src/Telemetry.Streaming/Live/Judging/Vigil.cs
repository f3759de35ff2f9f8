using System.Runtime.InteropServices;
using Telemetry.Detection;

namespace Telemetry.Streaming;

/// <summary>The judging of one loaded territory under one tenure: it takes events in, runs time on, and publishes what changes.</summary>
internal sealed class Vigil
{
    private const string Superseded = "Events that came late show that it did not happen.";

    private readonly LiveContext _context;
    private readonly Territory _territory;
    private readonly StoreWriter _writer;
    private readonly Bulletin _bulletin;
    private readonly EventClock _clock;
    private readonly Arrivals _arrivals;
    private readonly WallClockRules _wallClock;
    private readonly Func<Recorder, bool> _isTimed;
    private readonly HashSet<FindingKey> _waiting = [];
    private readonly List<Event> _fresh = [];
    private Timeline _timeline;

    public Vigil(LiveContext context, Territory territory, StoreWriter writer, Bulletin bulletin, Replay replay)
    {
        (_context, _territory, _writer, _bulletin, _timeline) = (context, territory, writer, bulletin, replay.Timeline);
        _clock = new EventClock(territory.Timing.Lateness);
        _arrivals = new Arrivals(context.Names, territory.Timing.Lateness);
        _isTimed = recorder => _timeline.HasHeard(recorder) && (_clock.IsFollowing || IsSilent(recorder));
        Adopt(replay, []);
        _wallClock = new WallClockRules(territory, context.Names, bulletin, replay.Findings, context.Now);
    }

    public Tenure Tenure => _bulletin.Tenure;

    /// <summary>
    /// Set when events have been stored that the timeline cannot reach: it must be rebuilt, revising all after this time.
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

        var late = 0;
        foreach (ref readonly var added in fresh) late += added.Time <= _timeline.Through ? 1 : 0;
        if (late > 0) _context.Instruments.Late.Add(late);
        _arrivals.Note(events, now);
    }

    public void Tick(long now, long caughtUpAt)
    {
        _timeline.AdvanceTo(_clock.Reach(_timeline.NewestThrough(now + EventClock.Tolerance), now, caughtUpAt));
        Publish(now);
        _wallClock.CheckSilence(_arrivals, _isTimed, caughtUpAt, now);

        // A snapshot vouches for everything before it having been published.
        if (_waiting.Count > 0 || StaleAfter is not null || SinceRebuildBegan is not null || _timeline.Slide() is not { } snapshot) return;
        _writer.Add(Tenure, snapshot);
        _timeline.Verdicts.ForgetThrough(snapshot.Time);
        _bulletin.ForgetThrough(snapshot.Time, _timeline.Verdicts);
    }

    /// <summary>No more events will come, so there is nothing to wait for.</summary>
    public void Finish(long now)
    {
        _timeline.AdvanceTo(_timeline.NewestThrough(now));
        Publish(_clock.IsFollowing ? now : long.MaxValue);
    }

    /// <summary>Carries on with a timeline rebuilt from the store.</summary>
    public void Adopt(Replay replay, Span<Event> missed)
    {
        var (now, through) = (_context.Now, _timeline.Through);
        (_timeline, NextHeld) = (replay.Timeline, replay.NextHeld);
        _timeline.RevisedAfter = replay.After;
        _fresh.Clear();
        Add(missed, now, identified: true);
        _timeline.AdvanceTo(Math.Max(through, replay.JudgedThrough(now)));

        _bulletin.Recall(replay.Findings, replay.Measurements, replay.RecalledAfter);
        _timeline.Verdicts.Touched.UnionWith(
            [.. _timeline.Verdicts.Findings.Select(finding => finding.Verdict.Key), .. _bulletin.JudgedKeys]);
        Publish(now);
        if (_waiting.Count == 0 && StaleAfter is null) replay.Snapshots.ForEach(snapshot => _writer.Add(Tenure, snapshot));
        _timeline.Verdicts.ForgetThrough(_timeline.Floor);
    }

    private void Add(Span<Event> events, long now, bool identified)
    {
        List<Event>? beyond = null;
        var within = events;
        foreach (ref readonly var added in events)
        {
            if (added.Time <= _timeline.Floor) StaleAfter = Math.Min(StaleAfter ?? long.MaxValue, added.Time - 1);
            else if (added.Time > now + EventClock.HeldAhead) NextHeld = Math.Min(NextHeld ?? long.MaxValue, added.Time);
            else continue;
            (beyond ??= []).Add(added);
        }

        if (beyond is not null)
        {
            if (StaleAfter is not null) Tenure.Outdate();
            new EventWindow(_territory, _context.Names).Add(CollectionsMarshal.AsSpan(beyond), _fresh);
            within = events.ToArray().Where(added => added.Time > _timeline.Floor && added.Time <= now + EventClock.HeldAhead).ToArray();
        }

        _timeline.Add(within, _fresh, identified);
    }

    private void Publish(long now)
    {
        var (verdicts, after) = (_timeline.Verdicts, _timeline.RevisedAfter);
        _bulletin.Publish(verdicts.Measurements, after);
        _timeline.RevisedAfter = _timeline.Through;
        if (verdicts.Touched.Count + _waiting.Count > 0) PublishFindings(after, now);
    }

    private void PublishFindings(long after, long now)
    {
        var verdicts = _timeline.Verdicts;
        _waiting.UnionWith(verdicts.Touched.Where(key => _bulletin.IsAffected(key, verdicts[key], after)));
        verdicts.Touched.Clear();
        foreach (var key in _waiting.OrderBy(key => verdicts[key]?.At).ThenBy(key => key.Start).ToList())
        {
            if (verdicts[key] is { Verdict.WithdrawnReason: null } raised && _bulletin[key]?.Finding is not { WithdrawnReason: null })
            {
                // Only what the timeline still reaches can wait: the rest is about to be forgotten.
                if (raised.At > _timeline.Floor && _arrivals.ShouldWait(raised, now)) continue;
                if (_clock.IsFollowing)
                    _context.Instruments.AlertDelay.Record(Times.Seconds(Math.Max(0, now - raised.At - _territory.Timing.Lateness)));
            }

            _waiting.Remove(key);
            _bulletin.Publish(key, verdicts[key], Superseded);
        }
    }

    private bool IsSilent(Recorder recorder) => _timeline.Verdicts.Findings.Any(
        judged => judged.Verdict is { IsOpen: true } finding && finding.Rule == Rule.RecorderSilent && finding.Subject == recorder.Unit);
}
