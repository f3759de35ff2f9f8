namespace Telemetry.Detection.History;

/// <summary>
/// A judge that can take late events. It keeps its recent events and a snapshot every so often, and judges again from the last
/// snapshot before a late one. Its verdicts are always those that the same events would get if they had come in order.
/// </summary>
internal sealed class Timeline
{
    private readonly Judge _judge;
    private readonly EventWindow _window;
    private readonly TimelineDepth _usual;
    private readonly TimelineDepth _sparse;
    private readonly List<Snapshot> _snapshots = [];
    private TimelineDepth _depth;
    private long? _earliestLate;
    private int _sinceSnapshot;

    public Timeline(
        Territory territory, NameTable names, Snapshot? start, TimelineDepth? depth = null, MaintenanceSchedule? maintenance = null)
    {
        _depth = _usual = depth ?? new TimelineDepth();
        _sparse = _usual.Sparser();
        _window = new EventWindow(territory, names);
        Verdicts = new Verdicts(() => _judge!.Now, start?.Time ?? Times.Never);
        Maintenance = maintenance ?? MaintenanceSchedule.None;
        _judge = new Judge(territory, names, Verdicts) { Maintenance = Maintenance.Windows };
        if (start is not null) _judge.Restore(start.State);
        foreach (var finding in _judge.Unsettled) Verdicts.Changed(finding);
        _snapshots.Add(start ?? new Snapshot(Times.Never, _judge.Save()));
        Through = RevisedAfter = Floor;
        _sinceSnapshot = Stagger.Of(territory, names, _depth.EventsPerSnapshot);
    }

    public Verdicts Verdicts { get; }

    public MaintenanceSchedule Maintenance { get; private set; }

    /// <summary>The time that judging has reached.</summary>
    public long Through { get; private set; }

    /// <summary>Events up to this time are beyond reach: taking one needs a new timeline, from an earlier snapshot.</summary>
    public long Floor => _snapshots[0].Time;

    /// <summary>Verdicts judged after this may differ from when their reader last set it to <see cref="Through"/>.</summary>
    public long RevisedAfter { get; set; }

    /// <summary>Late events are rare in a backlog, and snapshots would cost more than judging it.</summary>
    public void ExpectBacklog(bool backlog) => _depth = backlog ? _sparse : _usual;

    public bool HasHeard(Recorder recorder) => _judge.HasHeard(recorder);

    public bool Follows(int locomotive) => _judge.Follows(locomotive);

    /// <summary>The time of the territory's newest event of its own that is no later than a limit.</summary>
    public long NewestThrough(long limit)
    {
        var count = _window.After(limit);
        while (count > 0 && _window.Events[count - 1].IsForwarded()) count--;
        return count > 0 ? _window.Events[count - 1].Time : Floor;
    }

    /// <summary>Runs on past the territory's own events, as far as locomotives that have left it still matter.</summary>
    public void FollowThrough(long limit)
    {
        var newest = NewestThrough(limit);
        var after = _window.Events[_window.After(newest).._window.After(limit)];
        if (!after.IsEmpty) AdvanceTo(newest);
        foreach (ref readonly var told in after)
        {
            if (Follows(told.Unit)) AdvanceTo(told.Time);
        }
    }

    /// <summary>As <see cref="EventWindow.Add"/>. All must be later than <see cref="Floor"/>.</summary>
    public void Add(Span<Event> arrivals, List<Event> fresh, bool identified = false)
    {
        var first = fresh.Count;
        _window.Add(arrivals, fresh, identified);
        if (fresh.Count > first) NoteChange(fresh[first].Time);
    }

    /// <summary>Goes by other windows from now on. A change to what has been judged is taken as a late event is.</summary>
    /// <returns>The time of a change that is beyond reach, and so needs a new timeline; else null.</returns>
    public long? Reschedule(MaintenanceSchedule maintenance)
    {
        if (maintenance == Maintenance) return null;
        var changed = Maintenance.FirstDifference(maintenance);
        (Maintenance, _judge.Maintenance) = (maintenance, maintenance.Windows);
        if (changed is not { } time || time <= Floor) return changed;
        NoteChange(time);
        return null;
    }

    /// <summary>Judges any late events, and then on to a time. Time never goes back.</summary>
    public void AdvanceTo(long time)
    {
        if (time <= Through && _earliestLate is null) return;
        var events = _window.Events[_window.After(Rewind())..];
        Through = Math.Max(Through, time);
        events = events[..^(_window.Events.Length - _window.After(Through))];

        while (!events.IsEmpty)
        {
            var count = Math.Clamp(_depth.EventsPerSnapshot - _sinceSnapshot, 1, events.Length);
            while (count < events.Length && events[count].Time == events[count - 1].Time) count++;
            _judge.Accept(events[..count]);
            events = events[count..];
            if ((_sinceSnapshot += count) < _depth.EventsPerSnapshot) continue;
            _snapshots.Add(new Snapshot(_judge.Now, _judge.Save(), Maintenance.DigestThrough(_judge.Now)));
            _sinceSnapshot = 0;
        }

        _judge.AdvanceTo(Through);
    }

    /// <summary>Lets go of the oldest events once there are plenty, and gives the snapshot that now stands in for them.</summary>
    public Snapshot? Slide()
    {
        var step = _depth.SnapshotsKept;
        if (_snapshots.Count <= 2 * step || _earliestLate is not null) return null;
        if (Through - _snapshots[step].Time < _depth.TimeKept && _window.Events.Length < _depth.MostEvents) return null;
        _snapshots.RemoveRange(0, step);
        _window.DropThrough(Floor);
        return _snapshots[0];
    }

    private void NoteChange(long time)
    {
        if (time <= Through) _earliestLate = Math.Min(_earliestLate ?? time, time);
    }

    /// <returns>The time through which the judge's state now stands.</returns>
    private long Rewind()
    {
        if (_earliestLate is not { } late) return Through;
        _snapshots.RemoveAll(snapshot => snapshot.Time >= late);
        var last = _snapshots[^1];
        _judge.Restore(last.State);
        Verdicts.TakeBackAfter(last.Time);
        (_earliestLate, _sinceSnapshot, RevisedAfter) = (null, 0, Math.Min(RevisedAfter, late - 1));
        return last.Time;
    }
}

/// <summary>
/// How far back a <see cref="Timeline"/> reaches: at least so many snapshots, and so much time if that is not too many events.
/// </summary>
internal sealed record TimelineDepth(
    int EventsPerSnapshot = 512, int SnapshotsKept = 4, long TimeKept = 2 * Times.Minute, int MostEvents = 200_000)
{
    /// <summary>As far back, with a quarter of the snapshots.</summary>
    public TimelineDepth Sparser() => this with { EventsPerSnapshot = EventsPerSnapshot * 4, SnapshotsKept = Math.Max(1, SnapshotsKept / 4) };
}
