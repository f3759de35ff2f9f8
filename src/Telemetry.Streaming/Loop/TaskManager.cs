using System.Runtime.InteropServices;
using Telemetry.Detection.History;
using Telemetry.Storage.Live;
using Telemetry.Streaming.Changelogs;
using Telemetry.Streaming.Notifying;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Tasks;
using Telemetry.Streaming.Writing;

namespace Telemetry.Streaming.Loop;

/// <summary>An instance's tasks. It gives them their inputs and carries out their effects, all on the detection loop's thread.</summary>
/// <param name="spawn">Starts work off that thread.</param>
internal sealed class TaskManager(
    LiveContext context, LiveStore store, StoreWriter writer, Notifier notifier, TerritoryLoader loader, Func<Func<Task>, Task> spawn)
    : IDisposable
{
    /// <summary>Restoring is mostly waiting for queries, which are shared among as many territories as ask at once.</summary>
    private const int RestoresAtOnce = 250;
    private const int RebuildsAtOnce = 8;

    private readonly StoreJobs _restores = new(context, writer, spawn, RestoresAtOnce);
    private readonly StoreJobs _rebuilds = new(context, writer, spawn, RebuildsAtOnce);
    private readonly LocomotivePoller _poller = new(context, store.Events, new StoreJobs(context, writer, spawn, mostAtOnce: 1));
    private readonly ClaimWatcher _claims = new(context, store.States, new StoreJobs(context, writer, spawn, mostAtOnce: 1));
    private readonly Dictionary<int, HeldTask> _held = [];
    private readonly Dictionary<int, List<Event>> _sorted = [];

    // Where each recorder is that the last change of the files moved. Events that were read just before it name the old territory.
    private readonly Dictionary<int, int> _moved = [];
    private readonly List<TaskEffect> _effects = [];
    private readonly List<TaskInput.Events> _givenBack = [];
    private CancellationTokenSource _reassigned = new();
    private Railroad _railroad = new([]);

    public IEnumerable<TerritoryTask> Tasks => _held.Values.Select(held => held.Task);

    /// <summary>Why some territory cannot be read from the store; null if none has failed.</summary>
    public string? Failure => _restores.Failure ?? _rebuilds.Failure;

    /// <summary>Whether all that has been received is judged, and the locomotives have been looked for since a time.</summary>
    public bool IsSettledSince(WallTime time) => _restores.IsIdle && Tasks.All(task => task.State == TaskState.Running)
        && !(_poller.TriedAt < time && Tasks.Any(task => task.Locomotives.Any()));

    public void Distribute(List<Event> events, BatchAck ack)
    {
        foreach (ref var arrived in CollectionsMarshal.AsSpan(events))
        {
            if (_moved.Count > 0) arrived.Territory = _moved.GetValueOrDefault(arrived.Unit, arrived.Territory);
            (CollectionsMarshal.GetValueRefOrAddDefault(_sorted, arrived.Territory, out _) ??= []).Add(arrived);
        }

        foreach (var (id, own) in _sorted)
        {
            if (_held.TryGetValue(id, out var held)) Handle(held, new TaskInput.Events(own, ack.AddPart()));
            else StoreUnjudged(own, _railroad.Named(context.Names[id]));
            if (id == NameTable.Empty) context.Instruments.Unlisted.Add(own.Count);
        }

        _sorted.Clear();
        ack.PartHandedToWriter();
    }

    public void Assign(Assignment assignment)
    {
        if (assignment.Railroad != _railroad) NoteMovedRecorders(assignment.Railroad);
        _railroad = assignment.Railroad;
        foreach (var (id, held) in _held)
        {
            var present = _railroad.Named(held.Task.Territory.Name);
            if (present is not null && assignment.SourceOf(present.Name) is not null) continue;
            var reason = assignment.Lost ? StopReason.Lost : present is null ? StopReason.Removed : StopReason.HandedOver;
            Handle(held, new TaskInput.Stop(reason));
            _held.Remove(id);
        }

        foreach (var territory in _railroad.Territories)
        {
            if (assignment.SourceOf(territory.Name) is { } source) Hold(territory, source);
        }

        Redistribute();
        _reassigned.Cancel();
        _reassigned.Dispose();
        _reassigned = new CancellationTokenSource();
        var cancel = _reassigned.Token;
        _restores.Add("removed territories", () => loader.FindRemovedAsync(assignment, cancel), all => all.ForEach(Retire), cancel);
    }

    /// <param name="sourcesReadAt">No source counts as caught up any later than this.</param>
    public void Tick(WallTime sourcesReadAt, CancellationToken stop)
    {
        _claims.Tick(Tasks, context.WallNow, stop);
        _poller.Tick(Tasks, poll => HandleAll(new TaskInput.LocomotivesSeen(poll)), context.WallNow, stop);
        _restores.Poll(context.WallNow);
        _rebuilds.Poll(context.WallNow);
        TaskInput.Tick? tick = null;
        foreach (var held in _held.Values)
        {
            if (held.Task.Epoch is { MayWrite: false }) Handle(held, new TaskInput.Fenced());
            var caughtUpAt = WallTime.Earlier(held.Source.CaughtUpAt, sourcesReadAt);
            if (tick?.CaughtUpAt != caughtUpAt) tick = new TaskInput.Tick(caughtUpAt, loader.Maintenance);
            Handle(held, tick);
        }
    }

    public void Finish() => HandleAll(new TaskInput.Finish());

    public void Dispose()
    {
        foreach (var held in _held.Values) held.Dispose();
        _reassigned.Cancel();
        _reassigned.Dispose();
    }

    private void NoteMovedRecorders(Railroad next)
    {
        _moved.Clear();
        var recorders = _railroad.Territories.Concat(next.Territories).SelectMany(territory => territory.Recorders);
        foreach (var unit in recorders.Select(recorder => recorder.Unit))
        {
            var name = next.OfRecorder(unit)?.Name;
            if (_railroad.Territories.Count > 0 && name != _railroad.OfRecorder(unit)?.Name)
                _moved[context.Names.Intern(unit)] = context.Names.Intern(name ?? "");
        }
    }

    private void Hold(Territory territory, SourceProgress source)
    {
        ref var slot = ref CollectionsMarshal.GetValueRefOrAddDefault(_held, context.Names.Intern(territory.Name), out _);
        var held = slot ??= new HeldTask(new TerritoryTask(context, territory, _effects), context.WallNow);
        held.Source = source;
        if (held.Task.Territory.Fingerprint == territory.Fingerprint) return;
        held.AssignedAt = context.WallNow;
        Handle(held, new TaskInput.TerritoryChanged(territory));
    }

    /// <summary>Merely storing the events that a task gave back would make them history, which no one is told of.</summary>
    private void Redistribute()
    {
        List<TaskInput.Events> unjudged = [.. _givenBack];
        _givenBack.Clear();
        foreach (var (events, ack) in unjudged) Distribute(events, ack);
    }

    private void StoreUnjudged(List<Event> events, Territory? territory)
    {
        List<Event> fresh = [];
        new EventWindow(null, context.Names).Add(CollectionsMarshal.AsSpan(events), fresh);
        writer.Add(fresh, territory?.Name, epoch: null);
    }

    private void Retire(RemovedTerritory removed)
    {
        var epoch = removed.Claimed.Epoch;
        notifier.Resume(epoch.Claim.Territory, removed.Claimed.Undelivered, []);
        var changelog = new FindingChangelog(epoch, (row, isNews) => notifier.Publish(epoch, row, isNews));
        changelog.Recall(removed.Endings.Select(ending => ending.Open));
        foreach (var (_, ended) in removed.Endings) changelog.Publish(ended);
    }

    private void HandleAll(TaskInput input)
    {
        foreach (var held in _held.Values) Handle(held, input);
    }

    /// <summary>The list of effects may grow meanwhile, as some of them are answered at once.</summary>
    private void Handle(HeldTask held, TaskInput input)
    {
        held.Task.Handle(input, context.WallNow);
        for (var next = 0; next < _effects.Count; next++) CarryOut(held, _effects[next]);
        _effects.Clear();
    }

    private void CarryOut(HeldTask held, TaskEffect effect)
    {
        var (name, railroad) = (held.Task.Territory.Name, _railroad);
        switch (effect)
        {
            case TaskEffect.StoreMovement(var epoch, var row):
                writer.Add(epoch, row);
                break;
            case TaskEffect.StoreMeasurement(var epoch, var row):
                writer.Add(epoch, row);
                break;
            case TaskEffect.StoreEvents(var epoch, var events):
                writer.Add(events, name, epoch);
                break;
            case TaskEffect.Ack(var batch):
                batch.PartHandedToWriter();
                break;
            case TaskEffect.GiveBack(var unjudged):
                if (held.Source.IsHandedOver) unjudged.Ack.Abandon();
                else _givenBack.Add(unjudged);
                break;
            case TaskEffect.Publish(var epoch, var row, var isNews):
                var announced = notifier.Publish(epoch, row, isNews);
                if (isNews && held.Task.State != TaskState.Closed) held.Task.Handle(new TaskInput.Announced(announced), context.WallNow);
                break;
            case TaskEffect.StoreCheckpoint(var epoch, var snapshot):
                writer.AddCheckpoint(epoch, snapshot);
                break;
            case TaskEffect.StoreHead(var epoch, var snapshot):
                writer.AddHead(epoch, snapshot);
                break;
            case TaskEffect.Restore(var territory):
                var assignedAt = held.AssignedAt;
                Start(_restores, held, cancel => loader.RestoreAsync(railroad, territory, assignedAt, cancel));
                break;
            case TaskEffect.Rebuild rebuild:
                Start(_rebuilds, held, cancel => loader.RebuildAsync(railroad, rebuild, cancel));
                break;
            case TaskEffect.Resume(var claimed, var findings):
                notifier.Resume(name, claimed.Undelivered, findings);
                break;
            case TaskEffect.Release:
                held.CancelJob();
                notifier.Forget(name);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(effect));
        }
    }

    private void Start(StoreJobs jobs, HeldTask held, Func<CancellationToken, Task<TaskInput>> work)
    {
        var cancel = held.BeginJob();
        jobs.Add(held.Task.Territory.Name, () => work(cancel), answer => Handle(held, answer), cancel);
    }

    private sealed class HeldTask(TerritoryTask task, WallTime assignedAt) : IDisposable
    {
        private CancellationTokenSource? _job;

        public TerritoryTask Task => task;

        public WallTime AssignedAt { get; set; } = assignedAt;

        public SourceProgress Source { get; set; } = new();

        public CancellationToken BeginJob()
        {
            CancelJob();
            _job = new CancellationTokenSource();
            return _job.Token;
        }

        public void CancelJob()
        {
            _job?.Cancel();
            _job?.Dispose();
            _job = null;
        }

        public void Dispose() => CancelJob();
    }
}
