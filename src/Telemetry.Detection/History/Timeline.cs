using System.Runtime.InteropServices;

namespace Telemetry.Detection.History;

/// <summary>
/// A judge that can take late events. It keeps its recent events and a snapshot every so often, and judges again from the last
/// snapshot before a late one. Its verdicts are always those that the same events would get if they had come in order.
/// </summary>
internal sealed class Timeline
{
    private readonly NameTable _names;
    private readonly EventWindow _window;
    private readonly TimelineDepth _usual;
    private readonly TimelineDepth _sparse;
    private readonly Queue<Handover> _handovers;
    private readonly List<Snapshot> _snapshots = [];
    private readonly List<Snapshot> _passed = [];

    // As they stood at the floor.
    private readonly LastReadings _readings;
    private Judge _judge;

    // The recorders of versions that are yet to come, or are past. A judge would take them for locomotives.
    private HashSet<int> _unlisted;
    private TimelineDepth _depth;
    private long? _earliestLate;
    private long _newestDropped;
    private int _sinceSnapshot;

    /// <param name="start">Its checkpoint, if it has one, has readings for the recorders of all the versions.</param>
    /// <param name="handovers">In order, and all later than the start.</param>
    public Timeline(
        Territory territory, NameTable names, Snapshot? start, TimelineDepth? depth = null, MaintenanceSchedule? maintenance = null,
        IReadOnlyList<Handover>? handovers = null)
    {
        (_names, Territory, _handovers) = (names, territory, new Queue<Handover>(handovers ?? []));
        _depth = _usual = depth ?? new TimelineDepth();
        _sparse = _usual.Sparser();
        Maintenance = maintenance ?? MaintenanceSchedule.None;
        Through = RevisedAfter = start?.Time ?? Times.Never;
        Verdicts = new Verdicts(() => _judge!.Now, Through);

        List<Territory> versions = [territory, .. _handovers.Select(handover => handover.Territory)];
        List<Recorder> recorders = [.. versions.SelectMany(version => version.Recorders)];
        _window = new EventWindow(versions[^1], names);
        _readings = new LastReadings(recorders, names);
        _readings.Resume(start?.Checkpoint?.Units ?? []);
        _unlisted = [.. recorders.Select(recorder => names.Intern(recorder.Unit))];
        _unlisted.ExceptWith(UnitsOf(territory));
        _newestDropped = start?.Checkpoint?.Units.SelectMany(unit => unit.Times.TakeLast(1)).Max(time => (long?)time) ?? Through;

        _judge = NewJudge();
        if (start is { State.Length: > 0 }) _judge.Restore(start.State);
        else if (start is { Checkpoint: { } checkpoint }) Verdicts.Ignoring(() => _judge.Resume(checkpoint));
        foreach (var finding in _judge.Unsettled) Verdicts.Changed(finding);
        _snapshots.Add(start is { State.Length: > 0 } ? start with { Checkpoint = null } : Save(Through));
        _sinceSnapshot = Stagger.Of(territory, names, _depth.EventsPerSnapshot);
    }

    /// <summary>The version in force at <see cref="Through"/>.</summary>
    public Territory Territory { get; private set; }

    public Verdicts Verdicts { get; }

    public MaintenanceSchedule Maintenance { get; private set; }

    /// <summary>The time that judging has reached.</summary>
    public long Through { get; private set; }

    /// <summary>Events up to this time are too late for it: taking one needs a new timeline, from an earlier state.</summary>
    public long Floor => _snapshots[0].Time;

    /// <summary>Verdicts judged after this may differ from when their reader last set it to <see cref="Through"/>.</summary>
    public long RevisedAfter { get; set; }

    /// <summary>Given a handover and the judge's own findings then, it says which to inherit.</summary>
    public Func<Handover, List<Finding>, IReadOnlyList<Finding>> Inherit { get; init; } = (handover, _) => handover.Inherited;

    /// <summary>Late events are rare in a backlog, and snapshots would cost more than judging it.</summary>
    public void ExpectBacklog(bool backlog) => _depth = backlog ? _sparse : _usual;

    public bool HasHeard(Recorder recorder) => _judge.HasHeard(recorder);

    public bool Follows(int locomotive) => _judge.Follows(locomotive);

    /// <summary>The time of the territory's newest event of its own that is no later than a limit.</summary>
    public long NewestThrough(long limit)
    {
        var count = _window.After(limit);
        while (count > 0 && _window.Events[count - 1].IsForwarded()) count--;
        return count > 0 ? _window.Events[count - 1].Time : _newestDropped;
    }

    /// <summary>Runs on past the territory's own events, as far as locomotives that have left it still matter.</summary>
    public void FollowThrough(long limit)
    {
        var newest = NewestThrough(limit);
        var after = _window.Events[Math.Min(_window.After(newest), _window.After(limit)).._window.After(limit)].ToArray();
        if (after.Length > 0) AdvanceTo(newest);
        foreach (var forwarded in after)
        {
            if (Follows(forwarded.Unit)) AdvanceTo(forwarded.Time);
        }
    }

    /// <summary>As <see cref="EventWindow.Add"/>. All must be later than <see cref="Floor"/>.</summary>
    public void Add(Span<Event> arrivals, List<Event> fresh, bool identified = false)
    {
        var first = fresh.Count;
        _window.Add(arrivals, fresh, identified);
        if (fresh.Count == first) return;
        Invariant.Require(fresh[first].Time > Floor, "A timeline takes no event from before its floor.");
        NoteChange(fresh[first].Time);
    }

    /// <summary>Goes by other windows from now on. A change to what has been judged is taken as a late event is.</summary>
    /// <returns>The time of a change that is before the floor, and so needs a new timeline; else null.</returns>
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
        while (_handovers.TryPeek(out var next) && next.Time <= time)
        {
            JudgeThrough(next.Time);
            HandOver(_handovers.Dequeue());
        }

        JudgeThrough(time);
    }

    /// <summary>Raises the floor once there are plenty of events above it, or a checkpoint has waited long enough.</summary>
    /// <returns>Whether it rose.</returns>
    public bool Slide()
    {
        if (_earliestLate is not null) return false;
        var step = _depth.SnapshotsKept;
        var hasPlenty = _snapshots.Count > 2 * step
            && (Through - _snapshots[step].Time >= _depth.TimeKept || _window.Events.Length >= _depth.MostEvents);
        if (!hasPlenty)
        {
            for (step = 1; step < _snapshots.Count && _snapshots[step].Checkpoint is null;) step++;
            if (step == _snapshots.Count || Through - _snapshots[step].Time < _depth.CheckpointDelay) return false;
        }

        RaiseFloor(step);
        return true;
    }

    /// <summary>Gives, once, the checkpoints that the floor has passed.</summary>
    public Snapshot[] TakeCheckpoints()
    {
        if (_passed.Count == 0) return [];
        Snapshot[] taken = [.. _passed];
        _passed.Clear();
        return taken;
    }

    /// <summary>All that another timeline needs in order to start at the floor.</summary>
    public Snapshot FloorSnapshot()
    {
        if (_snapshots[0].Checkpoint is null)
        {
            // Few snapshots ever become a floor that is asked for, so the judge goes back to describe this one only now.
            var present = _judge.Save();
            _judge.Restore(_snapshots[0].State);
            _snapshots[0] = _snapshots[0] with { Checkpoint = _judge.Describe() with { Time = Floor } };
            _judge.Restore(present);
        }

        return _snapshots[0] with { Checkpoint = WithReadings(_snapshots[0].Checkpoint!) };
    }

    /// <summary>Makes the time that has been reached the floor.</summary>
    public void Settle()
    {
        JudgeThrough(Through);
        if (_snapshots[^1].Time < Through) _snapshots.Add(Save(Through));
        RaiseFloor(_snapshots.Count - 1);
        _sinceSnapshot = 0;
    }

    /// <summary>Raises the floor as far as leaves the usual time for late events, however few events that is.</summary>
    public void Trim()
    {
        var (floor, through) = (Through - _usual.TimeKept, Through);
        if (floor <= Floor) return;
        NoteChange(floor + 1);
        Through = Rewind();
        JudgeThrough(floor);
        Settle();
        JudgeThrough(through);
    }

    private Judge NewJudge() => new(Territory, _names, Verdicts) { Maintenance = Maintenance.Windows };

    private Snapshot Save(long time) => new(time, _judge.Save(), Maintenance.DigestThrough(time)) { Version = Territory.Fingerprint };

    private IEnumerable<int> UnitsOf(Territory version) => version.Recorders.Select(recorder => _names.Intern(recorder.Unit));

    private Checkpoint WithReadings(Checkpoint described) => described with { Units = [.. _readings.Of(Territory), .. described.Units] };

    private void JudgeThrough(long time)
    {
        if (time <= Through && _earliestLate is null) return;
        var events = _window.Events[_window.After(Rewind())..];
        Through = Math.Max(Through, time);
        events = events[..^(_window.Events.Length - _window.After(Through))];

        while (!events.IsEmpty)
        {
            var nextDue = CheckpointIfDue(events[0].Time - 1) + Checkpoint.Every;
            var count = Math.Clamp(_depth.EventsPerSnapshot - _sinceSnapshot, 1, events.Length);
            while (count < events.Length && events[count].Time == events[count - 1].Time) count++;
            while (events[count - 1].Time > nextDue) count--;
            Accept(events[..count]);
            events = events[count..];
            if ((_sinceSnapshot += count) < _depth.EventsPerSnapshot || _judge.Now == nextDue) continue;
            _snapshots.Add(Save(_judge.Now));
            _sinceSnapshot = 0;
        }

        CheckpointIfDue(Through);
        _judge.AdvanceTo(Through);
    }

    private void Accept(ReadOnlySpan<Event> events) =>
        _judge.Accept(_unlisted.Count == 0 ? events : Array.FindAll(events.ToArray(), heard => !_unlisted.Contains(heard.Unit)));

    /// <summary>Of several that fall due with no event between them, only the last is taken.</summary>
    /// <returns>When the last was due.</returns>
    private long CheckpointIfDue(long by)
    {
        var due = Checkpoint.DueBy(by);
        if (due <= _snapshots[^1].Time || due < _judge.Now || _judge.Now < 0) return due;
        _judge.AdvanceTo(due);
        _snapshots.Add(Save(due) with { Checkpoint = _judge.Describe() });
        return due;
    }

    private void RaiseFloor(int steps)
    {
        foreach (var snapshot in CollectionsMarshal.AsSpan(_snapshots).Slice(1, steps))
        {
            if (snapshot.Checkpoint is not { } due) continue;
            DropThrough(snapshot.Time);
            _passed.Add(snapshot with { Checkpoint = WithReadings(due) });
        }

        _snapshots.RemoveRange(0, steps);
        DropThrough(Floor);
    }

    private void DropThrough(long time)
    {
        _newestDropped = NewestThrough(time);
        _readings.Add(_window.Events[.._window.After(time)]);
        _window.DropThrough(time);
    }

    /// <summary>No rewind crosses a handover, so it becomes the floor.</summary>
    private void HandOver(Handover handover)
    {
        Settle();
        var before = _judge.Describe() with { Time = Through };
        List<Finding> unsettled = [.. _judge.Unsettled];
        var isNewVersion = handover.Territory != Territory;
        Verdicts.Ignoring(() =>
        {
            if (isNewVersion) ChangeVersion(handover, before);
            _judge.TakeOver(Inherit(handover, unsettled));
        });

        HashSet<FindingKey> followed = [.. _judge.Unsettled.Select(finding => finding.Key)];
        foreach (var left in unsettled.Where(finding => !followed.Contains(finding.Key)))
        {
            if (!left.IsOpen) Verdicts.Final(left);
            else if (isNewVersion) Verdicts.Close(Orphans.End(left, Territory, handover.Time));
            else Verdicts.Drop(left.Key);
        }

        foreach (var finding in _judge.Unsettled.Where(finding => Verdicts[finding.Key]?.Verdict != finding)) Verdicts.Changed(finding);
        _snapshots[0] = Save(Through);
    }

    private void ChangeVersion(Handover handover, Checkpoint before)
    {
        _unlisted = [.. _unlisted.Union(UnitsOf(Territory)).Except(UnitsOf(handover.Territory))];
        _readings.Resume(handover.MovedIn.SelectMany(theirs => theirs.Units));
        Territory = handover.Territory;
        _judge = NewJudge();
        _judge.Resume(WithReadings(handover.MovedIn.Aggregate(before, (all, theirs) => all.With(theirs))));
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
