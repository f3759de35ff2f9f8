using System.Runtime.InteropServices;
using Telemetry.Detection.History;
using Telemetry.Detection.Ordering;
using Telemetry.Storage.Live;

namespace Telemetry.Streaming.Recovery;

/// <summary>How things stood before the causes of a rebuild. Judging so as well shows what difference they make.</summary>
internal sealed record Baseline(IReadOnlyList<LateSpan> Without, MaintenanceSchedule Maintenance);

/// <summary>Judges a territory's stored events from a starting point on, each under the version in force at its time.</summary>
internal sealed class HistoryPass
{
    private readonly StoredHistory _history;
    private readonly HashSet<int> _recorders;
    private readonly List<string> _units;
    private readonly List<Run> _runs = [];
    private Queue<long> _storedCheckpoints = [];
    private long _readThrough;

    private HistoryPass(StoredHistory history, StartingPoint start, long after, List<string> locomotives)
    {
        (_history, Start, After, Locomotives, _readThrough) = (history, start, after, locomotives, start.Time);
        List<string> recorders = [.. start.Versions.SelectMany(version => version.Territory.Recorders, (_, one) => one.Unit).Distinct()];
        (_recorders, _units) = ([.. recorders.Select(history.Names.Intern)], [.. recorders, .. locomotives]);
    }

    public StartingPoint Start { get; }

    /// <summary>Its verdicts count from just after this time.</summary>
    public long After { get; }

    public IReadOnlyList<string> Locomotives { get; }

    public Timeline Timeline => _runs[0].Timeline;

    /// <summary>The same events, judged as the baseline has them. With no baseline, it is the timeline itself.</summary>
    public Timeline Control => _runs[^1].Timeline;

    /// <summary>Taken on the way, to be stored.</summary>
    public List<Snapshot> Checkpoints { get; } = [];

    /// <summary>Called after each page of events, for one who cannot keep all the verdicts in memory.</summary>
    public Func<Task>? PageJudged { get; set; }

    public static async Task<HistoryPass> BeginAsync(StoredHistory history, StartingPoint start, long after, Baseline? baseline)
    {
        var pass = new HistoryPass(history, start, after, await history.LocomotivesAfterAsync(start.Time));
        var handovers = await Handovers.AfterAsync(history, start);
        var carried = await pass.CarriedReadingsAsync();
        var inheritance = new Inheritance();
        pass._runs.Add(new Run(history, start, handovers, carried, new Baseline([], history.Maintenance), inheritance.WithLateEvents));
        if (baseline is not null) pass._runs.Add(new Run(history, start, handovers, carried, baseline, inheritance.WithoutLateEvents));
        if (start.NewCheckpoint is { } derived) pass.Checkpoints.Add(derived);
        return pass;
    }

    /// <summary>Makes it take again each checkpoint that the store has up to a time, even where there are no events.</summary>
    public async Task ReplaceCheckpointsAsync(long through)
    {
        if (Checkpoint.DueBy(through) <= Start.Time) return;
        var range = new VerdictRange(_history.Name, Start.Time, through);
        var stored = await _history.Store.States.CheckpointTimesAsync(range, _history.Cancel);
        _storedCheckpoints = new Queue<long>(stored.Select(one => one.Time));
    }

    /// <summary>Takes in the events up to a time. It judges all but the newest, before which another may yet come.</summary>
    /// <returns>Whether there were any.</returns>
    public async Task<bool> ReadThroughAsync(long through, long now)
    {
        var (any, own) = (false, _history.Names.Intern(_history.Name));
        while (_readThrough < through)
        {
            var (events, hasMore) = await _history.Store.Events.ReadAsync(new EventRange(_units, _readThrough, through), _history.Cancel);
            (any, _readThrough) = (any || events.Count > 0, hasMore ? events[^1].Time : through);
            foreach (ref var read in CollectionsMarshal.AsSpan(events))
            {
                if (_recorders.Contains(read.Unit)) read.Territory = own;
            }

            foreach (var run in _runs) run.Add(events);
            AdvanceTo(Timeline.NewestThrough(now) - _history.Territory.Timing.Lateness);
            if (PageJudged is not null) await PageJudged();
        }

        return any;
    }

    /// <summary>The time of the first stored event after those that have been read.</summary>
    public async Task<long?> NextEventAsync(long through) =>
        (await _history.Store.Events.SpansAsync(new EventRange(_units, _readThrough, through), storedAfter: 0, _history.Cancel))
            .Min(span => (long?)span.First);

    public void AdvanceTo(long time)
    {
        for (; _storedCheckpoints.TryPeek(out var due) && due <= time; _storedCheckpoints.Dequeue())
            Each(timeline => timeline.AdvanceTo(due));
        Each(timeline => timeline.AdvanceTo(time));
    }

    public void FollowLocomotivesThrough(long now) => Each(timeline => timeline.FollowThrough(now));

    /// <summary>Ends a stretch, and gives the checkpoints of the timeline and of its control.</summary>
    public (Checkpoint Judged, Checkpoint Control) Settle(long time)
    {
        AdvanceTo(time);
        Each(timeline => timeline.Settle());
        var settled = _runs.ConvertAll(run => run.Timeline.FloorSnapshot().Checkpoint!);
        return (settled[0], settled[^1]);
    }

    /// <summary>The last reports, at the start, of the locomotives that have been in other territories too.</summary>
    private async Task<List<Event>> CarriedReadingsAsync()
    {
        List<string> roaming = [.. Locomotives.Where(unit => _history.Hearings.Of(unit).Skip(1).Any())];
        var range = new EventRange(roaming, Start.Time - ForwardedEvent.Memory - 1, Start.Time);
        var stored = (await _history.Store.Events.LastReportsAsync(range, GapSource.Counters, _history.Cancel)).Reports;

        // Retention may have deleted the oldest of them, and the checkpoint has those that this territory knew.
        var (names, deletedThrough) = (_history.Names, _history.Bounds.RetainedAfter);
        var known = (Start.Snapshot?.Checkpoint?.Units ?? []).Where(unit => roaming.Contains(unit.Unit)).SelectMany(
            unit => unit.ToEvents(names),
            (unit, reading) => reading with { Territory = unit.Visit?.Left is null ? names.Intern(_history.Name) : NameTable.Empty });
        return [.. known.Where(reading => reading.Time > range.After && reading.Time <= deletedThrough), .. stored];
    }

    private void Each(Action<Timeline> advance)
    {
        // The control goes first, as what the timeline inherits depends on it.
        foreach (var timeline in _runs.Select(run => run.Timeline).Reverse())
        {
            advance(timeline);
            while (timeline.Slide()) { }
            var passed = timeline.TakeCheckpoints();
            if (timeline == Timeline) Checkpoints.AddRange(passed);

            // This forgets no finding, as all are still marked as touched. One that is published as open may prove to have ended.
            timeline.Verdicts.ForgetThrough(Math.Min(After, timeline.Floor));
        }
    }

    /// <summary>A timeline, and the router that tells it what its locomotives did elsewhere.</summary>
    private sealed class Run : IEventSink
    {
        private readonly int _territory;
        private readonly ILookup<int, LateSpan> _without;
        private readonly LocomotiveRouter _router;
        private readonly List<Event> _addressed = [];

        public Run(
            StoredHistory history, StartingPoint start, List<Handover> handovers, List<Event> carried, Baseline baseline,
            Func<Handover, List<Finding>, IReadOnlyList<Finding>> inherit)
        {
            (_territory, _without) = (history.Names.Intern(history.Name), baseline.Without.ToLookup(span => span.Unit));
            Timeline = new Timeline(
                start.Versions[0].Territory, history.Names, start.Snapshot, history.Context.Depth, baseline.Maintenance, handovers)
            {
                Inherit = inherit,
            };
            Timeline.ExpectBacklog(true);
            _router = new LocomotiveRouter(history.Railroad, history.Names, this);
            foreach (var reading in carried) _router.Resume(reading, _territory, start.Time);
        }

        public Timeline Timeline { get; }

        public void Add(List<Event> events)
        {
            if (_without.Count > 0)
                events = events.FindAll(read => !_without[read.Unit].Any(span => span.First <= read.Time && read.Time <= span.Last));
            _router.Accept(CollectionsMarshal.AsSpan(events));
            _router.Flush();
            Timeline.Add(CollectionsMarshal.AsSpan(_addressed), []);
            _addressed.Clear();
        }

        public void Accept(ReadOnlySpan<Event> events)
        {
            foreach (ref readonly var passing in events)
            {
                if (passing.Addressee() == _territory) _addressed.Add(passing);
            }
        }
    }
}
