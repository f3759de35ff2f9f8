using Telemetry.Storage;
using Telemetry.Storage.Live;
using Telemetry.Streaming.Actions;
using Telemetry.Streaming.Intake;
using Telemetry.Streaming.Kafka;
using Telemetry.Streaming.Notifying;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Live;

/// <summary>Puts the live pipeline together, runs it, and drains it.</summary>
internal sealed class LiveService : IDisposable
{
    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(8);

    private readonly LiveContext _context;
    private readonly LiveOptions _options;
    private readonly TerritoryWatcher _territories;
    private readonly Warnings _warnings;
    private readonly DamageWatcher _damage;
    private readonly LiveCore _core;
    private readonly KafkaProducer? _producer;
    private readonly KafkaIntake? _intake;
    private readonly HttpClient _http =
        new(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
        {
            Timeout = TimeSpan.FromSeconds(10),
        };

    /// <param name="storeIsShared">Services for other territories may be using the same store.</param>
    public LiveService(
        LiveContext context, LiveOptions options, TerritoryWatcher territories, Store store, OperatorActionLog actions, bool storeIsShared)
    {
        (_context, _options, _territories, _warnings) = (context, options, territories, new Warnings(context));
        _damage = new DamageWatcher(context, store);
        _producer = options.Kafka is null ? null : new KafkaProducer(options.Kafka);
        Receiver[] receivers =
        [
            .. _producer is null ? [] : new[] { new FindingsTopic(_producer) },
            .. options.Webhooks.Select(address => new Webhook(address, _http, context.Log)),
            .. options.Alertmanagers.Select(address => new Alertmanager(address, _http, context)),
        ];
        var claimant = !storeIsShared ? "" : options.Kafka is { } kafka ? $"group {kafka.Group}" : Path.GetFullPath(options.TerritoryPath);
        var ports = new LivePorts(LiveStore.Over(store, context.Names), actions, receivers, claimant, Task.Run, _damage.EventsAreLost);
        _core = new LiveCore(context, ports, options.Buffer, streamOverlap: _producer is null ? 0 : 10 * Times.Second);
        if (_producer is null) _core.HoldAll(territories.Current);
        else _intake = new KafkaIntake(context, IntakeOptionsOf(options), _producer, _core.Loop, () => territories.Current, _warnings);
        AddGauges(context.Instruments);
    }

    public FindingStream Stream => _core.Stream;

    public Railroad Railroad => _territories.Current;

    /// <summary>Posted events are being turned away until the store catches up.</summary>
    public bool IsPushingBack => _producer is null && _core.Loop.IsFull;

    /// <summary>Why this instance is not doing its whole job; empty when it is.</summary>
    public IEnumerable<string> Troubles => new[]
    {
        _core.Writer.Failure,
        _core.Loop.IsFull ? "The buffer is full, so intake has stopped." : null,
        _intake is { IsConnected: false } ? "No Kafka broker can be reached." : null,
        _core.Loop.Loading < 0
            ? "Waiting to be given partitions."
            : _core.Loop.Loading > 0 ? $"Loading {_core.Loop.Loading} of {_core.Loop.Held} territories." : null,
        _core.Loop.LoadFailure is { } failure && failure != _core.Writer.Failure
            ? $"A territory cannot be read from the store. {failure}" : null,
    }.OfType<string>();

    public string? StoreFailure => _core.Writer.Failure;

    /// <summary>Null while nothing in the store is known to be damaged.</summary>
    public string? StoreDamage => _damage.Damage;

    public string? TerritoryFault => _territories.Fault;

    /// <exception cref="SigtelException">The body as a whole cannot be read.</exception>
    public PostedEvents Read(MemoryStream body, bool json)
    {
        var posted = new PostedEvents(_context, _warnings);
        posted.Read(body, json, _territories.Current, _options.TimeZone);
        return posted;
    }

    /// <summary>Completes once the events, and the rejected lines, are durable: in the topic if there is one, else in the store.</summary>
    public Task AcceptAsync(PostedEvents posted)
    {
        _context.Instruments.Rejected.Add(posted.Rejections.Count);
        if (_producer is not null)
        {
            var records = EventRecords.Pack(posted.Events, _context.Names, _territories.Current);
            return Task.WhenAll(_producer.SendEventsAsync(records), _producer.SendRejectionsAsync(posted.Rejections));
        }

        posted.Rejections.ForEach(_core.Writer.Add);
        return _core.Loop.Submit(posted.Events, hurry: true).Durable;
    }

    /// <summary>Done before anyone can ask whether the service is ready.</summary>
    public Task CheckStoreAsync(CancellationToken cancel) => _damage.CheckAsync(cancel);

    /// <summary>Runs until told to stop, then drains. If any part fails it throws: a service that is half alive would look quiet.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        using CancellationTokenSource parts = new(), intake = CancellationTokenSource.CreateLinkedTokenSource(stop);
        _context.Instruments.StartCounters();
        List<Task> running =
        [
            _core.Writer.RunAsync(parts.Token),
            _damage.RunAsync(parts.Token),
            Threads.Run(() => _core.Loop.Run(parts.Token)),
            _territories.RunAsync(() => _core.Writer.Failure is null && !stop.IsCancellationRequested, HoldAll, parts.Token),
            .. _core.Outboxes.Select(outbox => outbox.RunAsync(parts.Token)),
            .. _producer is null
                ? []
                : new[] { Threads.Run(() => new FindingsTail(_context, _producer, Stream, _warnings).Run(parts.Token)) },
        ];
        var reading = _intake is null
            ? DrainWhenStoppedAsync(intake.Token)
            : Threads.Run(() => _intake.Run(() => DrainAsync().GetAwaiter().GetResult(), intake.Token));
        try
        {
            await await Task.WhenAny([reading, .. running]);
        }
        finally
        {
            await intake.CancelAsync();
            await parts.CancelAsync();
            await Task.WhenAny(Task.WhenAll([reading, .. running]), Task.Delay(DrainTime, _context.Clock, CancellationToken.None));
        }
    }

    public void Dispose()
    {
        _core.Dispose();
        _intake?.Dispose();
        _producer?.Dispose();
        _http.Dispose();
    }

    private static IntakeOptions IntakeOptionsOf(LiveOptions options) => new(options.Kafka!.EventsTopic, options.TimeZone, options.Buffer);

    /// <summary>With a broker, it is the group that says which territories are held.</summary>
    private void HoldAll(Railroad railroad)
    {
        if (_producer is null) _core.HoldAll(railroad);
    }

    private async Task DrainWhenStoppedAsync(CancellationToken stop)
    {
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await DrainAsync();
    }

    private async Task DrainAsync()
    {
        using var limit = new CancellationTokenSource(DrainTime, _context.Clock);
        try
        {
            await _core.Loop.FinishAsync().WaitAsync(limit.Token);
            await _core.Writer.DurableAsync(hurry: true).WaitAsync(limit.Token);
            for (var waits = 0; waits < 40 && _core.Outboxes.Exists(outbox => outbox.Waiting > 0); waits++)
                await Task.Delay(TimeSpan.FromMilliseconds(50), _context.Clock, limit.Token);
            await _core.Writer.DurableAsync(hurry: true).WaitAsync(limit.Token);
        }
        catch (OperationCanceledException)
        {
            _context.Log.StoppedEarly();
        }
    }

    private void AddGauges(Instruments instruments)
    {
        instruments.Gauge(
            "sigtel.queue.depth", "Events waiting to be judged or stored, and findings waiting for each kind of receiver.", "queue", () =>
        [
            ("judge", _core.Loop.Backlog),
            ("store", _core.Writer.Backlog),
            .. _core.Outboxes.GroupBy(outbox => outbox.Receiver.Kind, (kind, alike) => (kind, alike.Sum(outbox => (long)outbox.Waiting))),
        ]);
        instruments.Gauge("sigtel.store.up", "1 while the store takes writes.", () => _core.Writer.Failure is null ? 1 : 0);
        instruments.Gauge(
            "sigtel.store.damaged", "Broken parts in the store; 1 if it has lost events some other way.", () => _damage.Count);
        instruments.Gauge("sigtel.intake.stopped", "1 while the buffer is full.", () => _core.Loop.IsFull ? 1 : 0);
        instruments.Gauge("sigtel.territories.held", "Territories that this instance holds.", () => _core.Loop.Held);
        instruments.Gauge(
            "sigtel.territories.loading", "Those of them that are not yet being judged.", () => Math.Max(0, _core.Loop.Loading));
        instruments.Gauge(
            "sigtel.territories.faulty", "1 while the territory files on disk cannot be used.", () => TerritoryFault is null ? 0 : 1);
        if (_intake is null) return;
        instruments.Gauge("sigtel.kafka.up", "1 while a broker can be reached.", () => _intake.IsConnected ? 1 : 0);
        instruments.Gauge("sigtel.kafka.lag", "Records in this instance's partitions that it has yet to read.", () => _intake.Lag);
    }
}
