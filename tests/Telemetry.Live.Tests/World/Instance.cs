using System.Text;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Live;
using Telemetry.Streaming.Notifying;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Tasks;
using Telemetry.Streaming.Writing;

namespace Telemetry.Live.Tests;

/// <summary>One process of the service: the real live core, with each of its threads taking a turn in <see cref="Step"/>.</summary>
internal sealed class Instance : IDisposable
{
    private const long DrainTime = 8 * Times.Second;

    private readonly Cluster _cluster;
    private readonly FakeClock _clock;
    private readonly LiveContext _context;
    private readonly Link _toStore;
    private readonly Link _toPager;
    private readonly StoreConnection _store;
    private readonly FakeConsumer? _consumer;
    private Railroad _railroad;
    private Task _flushing = Task.CompletedTask;
    private Task _delivering = Task.CompletedTask;
    private Task _refreshing = Task.CompletedTask;
    private IEnumerator<bool>? _stopping;

    public Instance(Cluster cluster, Instruments instruments, long skew)
    {
        var (dice, settings) = (cluster.Dice, cluster.Settings);
        (_cluster, _railroad, _clock) = (cluster, cluster.Railroad, new FakeClock(() => cluster.Now, skew));
        _context = new LiveContext(cluster.Names, _clock, cluster.Log, instruments) { Build = cluster.Build, Depth = settings.Depth };
        _toStore = new Link(dice, () => cluster.Store.IsUp, () => new StoreException("no answer.")) { Promptness = settings.Promptness };
        _toPager = new Link(dice, () => cluster.PagerIsUp, () => new SigtelException("No answer.")) { Promptness = settings.Promptness };
        _store = new StoreConnection(cluster.Store, _toStore);
        var ports = new LivePorts(_store.Store, _store, [new Pager(cluster, _toPager)], "service", work => work(), cluster.Damage.Add);
        Core = new LiveCore(_context, ports, settings.Buffer, streamOverlap: 0);
        if (cluster.Broker is { } broker) _consumer = new FakeConsumer(broker, _context, Core.Loop, settings.Buffer, dice);
        else Core.HoldAll(_railroad);
    }

    public LiveCore Core { get; }

    public long FrozenUntil { get; set; }

    public bool IsStopping => _stopping is not null;

    public bool IsGone { get; private set; }

    public bool IsIdle => FrozenUntil <= _cluster.Now && !IsStopping && _railroad == _cluster.Railroad && _consumer?.IsRevoking != true
        && Core.Loop.Loading == 0 && Core.Loop.Backlog + Core.Writer.Backlog == 0 && Core.Outboxes[0].Waiting == 0
        && Core.Tasks.Tasks.All(task => task.State == TaskState.Running);

    /// <summary>As POST /api/v1/events does with no broker. Null if it is refused.</summary>
    public BatchAck? Post(string body)
    {
        if (IsGone || IsStopping || FrozenUntil > _cluster.Now || Core.Loop.IsFull) return null;
        var (posted, bytes) = (new PostedEvents(_context, new Warnings(_context)), Encoding.UTF8.GetBytes(body));
        using var stream = new MemoryStream(bytes, 0, bytes.Length, writable: true, publiclyVisible: true);
        posted.Read(stream, json: false, _railroad, timeZone: null);
        posted.Rejections.ForEach(Core.Writer.Add);
        return Core.Loop.Submit(posted.Events, hurry: true);
    }

    public void Step()
    {
        if (FrozenUntil > _cluster.Now) return;
        _clock.FireTimers();
        _toStore.Step();
        _toPager.Step();
        if (_railroad != _cluster.Railroad && Core.Writer.Failure is null && !IsStopping)
        {
            _railroad = _cluster.Railroad;
            if (_consumer is null) Core.HoldAll(_railroad);
        }

        _consumer?.Step(_railroad, isReading: !IsStopping);
        Core.Loop.Tick(CancellationToken.None);
        Repeat(ref _flushing, Core.Writer.FlushIfDueAsync);
        Repeat(ref _delivering, Core.Outboxes[0].TryDeliverAsync);
        if (_refreshing.IsCompleted) _refreshing = _store.RefreshAsync(CancellationToken.None);
        if (_stopping?.MoveNext() == false) Dispose();
    }

    /// <summary>SIGTERM.</summary>
    public void Stop() => _stopping ??= Drain().GetEnumerator();

    /// <summary>Unless it has stopped, this is kill -9.</summary>
    public void Dispose()
    {
        if (IsGone) return;
        IsGone = true;
        foreach (var link in new[] { _toStore, _toPager, _consumer?.Link }) link?.Cut();
        Core.Dispose();
    }

    /// <summary>Throws if the last call did.</summary>
    private static void Repeat(ref Task running, Func<CancellationToken, Task> call)
    {
        if (!running.IsCompleted) return;
        running.GetAwaiter().GetResult();
        running = call(CancellationToken.None);
    }

    private IEnumerable<bool> Drain()
    {
        var until = _cluster.Now + DrainTime;
        Func<Task>[] waits = [Core.Loop.FinishAsync, () => Core.Writer.DurableAsync(hurry: true)];
        foreach (var waiting in waits.Select(wait => wait()))
        {
            while (!waiting.IsCompleted && _cluster.Now < until) yield return true;
        }

        while (_consumer?.IsRevoking == true) yield return true;
        _consumer?.ReleaseAll();
        while (_consumer?.IsRevoking == true) yield return true;
        _consumer?.Leave();
    }

    private sealed class Pager(Cluster cluster, Link link) : Receiver("webhook", "pager", "pager")
    {
        public override int MostAtOnce => 20;

        public override Task SendAsync(IReadOnlyList<StoredFinding> announced, CancellationToken cancel) =>
            link.CallAsync(() => cluster.Paged.AddRange(announced));
    }
}
