using Telemetry.Storage;
using Telemetry.Streaming.Kafka;
using Telemetry.Streaming.Live.Actions;
using Telemetry.Streaming.Live.Judging;
using Telemetry.Streaming.Live.Notifying;

namespace Telemetry.Streaming.Live;

/// <summary>Puts the live pipeline together, runs it, and drains it.</summary>
internal sealed class LiveService : IDisposable
{
    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(8);

    private readonly LiveContext _context;
    private readonly LiveOptions _options;
    private readonly TerritoryWatcher _territories;
    private readonly Warnings _warnings;
    private readonly StoreWriter _writer;
    private readonly Loader _loader;
    private readonly DetectionLoop _loop;
    private readonly List<Outbox> _outboxes;
    private readonly KafkaProducer? _producer;
    private readonly KafkaIntake? _intake;
    private readonly HttpClient _http =
        new(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
        {
            Timeout = TimeSpan.FromSeconds(10),
        };

    public LiveService(LiveContext context, LiveOptions options, TerritoryWatcher territories, Store store, OperatorActionLog orders)
    {
        (_context, _options, _territories, _warnings) = (context, options, territories, new Warnings(context));
        _writer = new StoreWriter(context, store);
        _producer = options.Kafka is null ? null : new KafkaProducer(options.Kafka);
        Stream = new FindingStream(context, store, overlap: _producer is null ? 0 : 10 * Times.Second);

        IEnumerable<Receiver> receivers =
        [
            .. _producer is null ? [] : new[] { new FindingsTopic(_producer) },
            .. options.Webhooks.Select(address => new Webhook(address, _http, context.Log)),
            .. options.Alertmanagers.Select(address => new Alertmanager(address, _http, context)),
        ];
        _outboxes =
        [
            .. receivers.DistinctBy(receiver => receiver.Key)
                .Select(receiver => new Outbox(context, receiver, store, _writer, () => orders.Current)),
        ];
        _loader = new Loader(context, store, _writer, orders, [.. _outboxes.Select(outbox => outbox.Receiver.Key)]);
        _loop = new DetectionLoop(context, _writer, new Notifier(context, _writer, Stream, _outboxes), _loader, options.Buffer);
        if (_producer is null) HoldAll(territories.Current);
        else _intake = new KafkaIntake(context, options, _producer, _loop, () => territories.Current, _warnings);
        AddGauges(context.Instruments);
    }

    public FindingStream Stream { get; }

    public Railroad Railroad => _territories.Current;

    /// <summary>Posted events are being turned away until the store catches up.</summary>
    public bool IsPushingBack => _producer is null && _loop.IsFull;

    /// <summary>Why this instance is not doing its whole job; empty when it is.</summary>
    public IEnumerable<string> Troubles => new[]
    {
        _writer.Failure,
        _loop.IsFull ? "The buffer is full, so intake has stopped." : null,
        _intake is { IsConnected: false } ? "No Kafka broker can be reached." : null,
        _loop.Loading < 0
            ? "Waiting to be given partitions."
            : _loop.Loading > 0 ? $"Loading {_loop.Loading} of {_loop.Held} territories." : null,
    }.OfType<string>();

    public string? StoreFailure => _writer.Failure;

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

        posted.Rejections.ForEach(_writer.Add);
        return _loop.SubmitAsync(posted.Events, hurry: true);
    }

    /// <summary>Runs until told to stop, then drains. If any part fails it throws: a service that is half alive would look quiet.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        using CancellationTokenSource parts = new(), intake = CancellationTokenSource.CreateLinkedTokenSource(stop);
        _context.Instruments.StartCounters();
        List<Task> running =
        [
            _writer.RunAsync(parts.Token),
            _loader.RunAsync(parts.Token),
            Threads.Run(() => _loop.Run(parts.Token)),
            _territories.RunAsync(() => _writer.Failure is null && !stop.IsCancellationRequested, HoldAll, parts.Token),
            .. _outboxes.Select(outbox => outbox.RunAsync(parts.Token)),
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
        _loop.Dispose();
        _intake?.Dispose();
        _producer?.Dispose();
        _outboxes.ForEach(outbox => outbox.Dispose());
        _loader.Dispose();
        _http.Dispose();
    }

    /// <summary>With a broker, it is the group that says which territories are held.</summary>
    private void HoldAll(Railroad railroad)
    {
        if (_producer is null)
            _ = _loop.AssignAsync(railroad, railroad.Territories.ToDictionary(territory => territory.Name, _ => _loop.Direct));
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
            await _loop.FinishAsync().WaitAsync(limit.Token);
            await _writer.DurableAsync(hurry: true).WaitAsync(limit.Token);
            for (var waits = 0; waits < 40 && _outboxes.Exists(outbox => outbox.Waiting > 0); waits++)
                await Task.Delay(TimeSpan.FromMilliseconds(50), _context.Clock, limit.Token);
            await _writer.DurableAsync(hurry: true).WaitAsync(limit.Token);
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
            ("judge", _loop.Backlog),
            ("store", _writer.Backlog),
            .. _outboxes.GroupBy(outbox => outbox.Receiver.Kind, (kind, alike) => (kind, alike.Sum(outbox => (long)outbox.Waiting))),
        ]);
        instruments.Gauge("sigtel.store.up", "1 while the store takes writes.", () => _writer.Failure is null ? 1 : 0);
        instruments.Gauge("sigtel.intake.stopped", "1 while the buffer is full.", () => _loop.IsFull ? 1 : 0);
        instruments.Gauge("sigtel.territories.held", "Territories that this instance holds.", () => _loop.Held);
        instruments.Gauge("sigtel.territories.loading", "Those of them that are not yet being judged.", () => Math.Max(0, _loop.Loading));
        instruments.Gauge(
            "sigtel.territories.faulty", "1 while the territory files on disk cannot be used.", () => TerritoryFault is null ? 0 : 1);
        if (_intake is null) return;
        instruments.Gauge("sigtel.kafka.up", "1 while a broker can be reached.", () => _intake.IsConnected ? 1 : 0);
        instruments.Gauge("sigtel.kafka.lag", "Records in this instance's partitions that it has yet to read.", () => _intake.Lag);
    }
}
