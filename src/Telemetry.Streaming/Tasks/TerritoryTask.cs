using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Tasks;

/// <summary>
/// <code>
///   Created -> Restoring -> Running -> Stale -> Rebuilding -> Running or Stale
///                 ^            |         |          |
///                 +------------+---------+----------+   Fenced, TerritoryChanged
///   any state -> Closed                                 Stop
/// </code>
/// </summary>
internal enum TaskState
{
    Created,

    /// <summary>It is being claimed and read from the store. Events wait, unacknowledged.</summary>
    Restoring,

    /// <summary>Everything received has been judged as far as time allows.</summary>
    Running,

    /// <summary>Something has come too late for the timeline. It goes on alerting, and waits for a pause in which to rebuild.</summary>
    Stale,

    /// <summary>The old timeline goes on alerting, so that alerts never wait for the store.</summary>
    Rebuilding,
    Closed,
}

/// <summary>The life of one territory on one instance. It has no I/O, clock or thread: it takes inputs and gives effects.</summary>
/// <param name="effects">Its owner carries these out and clears them after each input.</param>
internal sealed class TerritoryTask(LiveContext context, Territory territory, List<TaskEffect> effects)
{
    /// <summary>A backlog comes in many pieces. A rebuild waits for a pause in them, but not for long.</summary>
    private const long Pause = 500;
    private const long LongestWait = 5 * Times.Second;

    private readonly Watermark _watermark = new();
    private readonly List<TaskInput.Events> _queued = [];
    private RunningTerritory? _running;
    private WallTime _enteredAt;
    private WallTime _lastArrival = WallTime.Never;

    public Territory Territory { get; private set; } = territory;

    public TaskState State { get; private set; }

    /// <summary>How many events are waiting for it to be restored.</summary>
    public long Queued { get; private set; }

    /// <summary>Null unless it is judging.</summary>
    public OwnershipEpoch? Epoch => _running?.Claimed.Epoch;

    public IEnumerable<(string Unit, WallTime CheckedAt)> Locomotives => _running?.Locomotives.All ?? [];

    public void Handle(TaskInput input, WallTime now)
    {
        switch (State, input)
        {
            case (TaskState.Closed, _):
                throw Unexpected(input);
            case (_, TaskInput.Stop stop):
                Stop(stop.Reason, now);
                break;
            case (TaskState.Created, TaskInput.Tick):
                Restore(now);
                break;
            case (_, TaskInput.TerritoryChanged changed):
                Change(changed.Territory, now);
                break;
            case (TaskState.Created or TaskState.Restoring, TaskInput.Events events):
                _queued.Add(events);
                Queued += events.Batch.Count;
                break;
            case (TaskState.Restoring, TaskInput.Restored restored):
                Start(restored, now);
                break;
            case (TaskState.Created or TaskState.Restoring, TaskInput.Tick or TaskInput.LocomotivesSeen or TaskInput.Announced):
                break;
            case (TaskState.Created or TaskState.Restoring, _):
                throw Unexpected(input);
            default:
                HandleWhileJudging(_running!, input, now);
                break;
        }

        if (State == TaskState.Running && _running!.NeedsRebuild) Enter(TaskState.Stale, now);
        AssertInvariants();
    }

    private static bool MayGo(TaskState from, TaskState to) => (from, to) switch
    {
        (TaskState.Closed, _) => false,
        (_, TaskState.Restoring or TaskState.Closed) => true,
        (TaskState.Restoring or TaskState.Rebuilding, TaskState.Running) => true,
        (TaskState.Running, TaskState.Stale) or (TaskState.Stale, TaskState.Rebuilding) => true,
        _ => false,
    };

    private void HandleWhileJudging(RunningTerritory running, TaskInput input, WallTime now)
    {
        switch (input)
        {
            case TaskInput.Events events:
                Receive(events, now);
                break;
            case TaskInput.Tick tick:
                running.Tick(tick, now);
                if (State == TaskState.Stale && IsTimeToRebuild(running, now)) Rebuild(running, tick.Maintenance, now);
                break;
            case TaskInput.Rebuilt rebuilt when State == TaskState.Rebuilding:
                running.EndRebuild(rebuilt.Restoration, now);
                Enter(TaskState.Running, now);
                break;
            case TaskInput.Announced announced:
                running.Announced(announced.Row);
                break;
            case TaskInput.LocomotivesSeen seen:
                running.Learn(seen.Poll);
                break;
            case TaskInput.Fenced:
                Restore(now);
                break;
            case TaskInput.Finish:
                running.Finish(now);
                break;
            default:
                throw Unexpected(input);
        }
    }

    private void Restore(WallTime now)
    {
        if (State != TaskState.Created) effects.Add(new TaskEffect.Release());
        effects.Add(new TaskEffect.Restore(Territory));
        _running = null;
        Enter(TaskState.Restoring, now);
    }

    private void Start(TaskInput.Restored restored, WallTime now)
    {
        effects.Add(new TaskEffect.Resume(restored.Claimed, restored.Restoration.Present!.Rejudgment.Findings));
        _running = new RunningTerritory(context, Territory, restored.Claimed, restored.Restoration, _watermark, effects, now);
        Enter(TaskState.Running, now);
        foreach (var events in _queued) Receive(events, now);
        _queued.Clear();
        Queued = 0;
    }

    private void Receive(TaskInput.Events events, WallTime now)
    {
        _lastArrival = now;
        _running!.Receive(events.Batch, now);
        effects.Add(new TaskEffect.Ack(events.Ack));
    }

    private bool IsTimeToRebuild(RunningTerritory running, WallTime now) =>
        running.IsRebuildDue(now) && !(now.IsWithin(Pause, _lastArrival) && now.IsWithin(LongestWait, _enteredAt));

    private void Rebuild(RunningTerritory running, MaintenanceCalendar maintenance, WallTime now)
    {
        var (causes, floor) = running.BeginRebuild(now);
        effects.Add(new TaskEffect.Rebuild(Territory, running.Claimed, causes, floor, maintenance));
        Enter(TaskState.Rebuilding, now);
    }

    /// <summary>A recorder's next territory goes on from its last event, so all that came here must have been judged.</summary>
    private void Change(Territory next, WallTime now)
    {
        var losesRecorders = Territory.Recorders.Exists(recorder => !next.Recorders.Exists(other => other.Unit == recorder.Unit));
        if (losesRecorders) _running?.Finish(now);
        Territory = next;
        GiveBackQueued();
        Restore(now);
    }

    private void Stop(StopReason reason, WallTime now)
    {
        if (reason == StopReason.Lost) _running?.Claimed.Epoch.End();
        if (reason == StopReason.Removed) _running?.Finish(now);
        effects.Add(new TaskEffect.Release());
        GiveBackQueued();
        _running = null;
        Enter(TaskState.Closed, now);
    }

    private void GiveBackQueued()
    {
        effects.AddRange(_queued.Select(events => new TaskEffect.GiveBack(events)));
        _queued.Clear();
        Queued = 0;
    }

    private void Enter(TaskState next, WallTime now)
    {
        Invariant.Require(MayGo(State, next), "A task changes state only as TaskState draws it.");
        (State, _enteredAt) = (next, now);
    }

    private void AssertInvariants()
    {
        var isJudging = State is TaskState.Running or TaskState.Stale or TaskState.Rebuilding;
        Invariant.Require(isJudging == _running is not null, "A task has a timeline exactly while it judges.");
        Invariant.Require(!isJudging || _queued.Count == 0, "No event waits while a task judges.");
        Invariant.Require(State == TaskState.Rebuilding == (_running?.IsRebuilding == true), "A rebuild runs only in its own state.");
        Invariant.Require(State != TaskState.Stale || _running!.NeedsRebuild, "A task is stale only for a cause.");
    }

    private InvalidOperationException Unexpected(TaskInput input) =>
        new($"A fault in sigtel gave {input.GetType().Name} to the task of {Territory.Name} while it was {State}.");
}
