using Telemetry.Storage;
using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Live.Judging;

namespace Telemetry.Streaming.Live;

/// <summary>
/// Gathers everything bound for the store, and writes it about once a second, trying until it is durable. Events go first and
/// snapshots last, so that whatever a crash leaves is explained by stored events.
/// </summary>
internal sealed class StoreWriter(LiveContext context, Store store)
{
    private const long Usually = Times.Second;
    private const long WhenHurried = 150;
    private const long FullBatch = 250_000;

    private readonly Lock _filling = new();
    private Batch _open = new(new EventRows(context.Names));
    private EventRows _spareRows = new(context.Names);
    private long _backlog;

    /// <summary>How much is not yet durable, counted in events.</summary>
    public long Backlog => Interlocked.Read(ref _backlog);

    /// <summary>Why the store is failing; null while it works.</summary>
    public string? Failure { get; private set; }

    public void Add(ReadOnlySpan<Event> events)
    {
        lock (_filling) Weigh(events.Length).Events.Accept(events);
    }

    public void Add(OwnershipEpoch epoch, StoredFinding finding) => Fill(weight: 50, batch => batch.Findings.Add((epoch, finding)));

    public void Add(OwnershipEpoch epoch, StoredMeasurement measurement)
    {
        lock (_filling) _open.Measurements.Add((epoch, measurement));
    }

    public void Add(OwnershipEpoch epoch, StoredTrainMovement movement)
    {
        lock (_filling) _open.Movements.Add((epoch, movement));
    }

    public void Add(OwnershipEpoch epoch, Snapshot snapshot) =>
        Fill(weight: 0, batch => batch.Snapshots.Add((epoch, epoch.Outdatings, snapshot)));

    public void Add(Rejection rejection) => Fill(rejection.Weight, batch => batch.Rejections.Add(rejection));

    public void Delivered(string territory, string receiver, long revision) =>
        Fill(weight: 0, batch => batch.Deliveries[(territory, receiver)] = revision);

    /// <summary>Completes once all that has been added so far is durable.</summary>
    /// <param name="hurry">Someone is waiting, so the write comes sooner.</param>
    public Task DurableAsync(bool hurry)
    {
        lock (_filling)
        {
            _open.Hurried |= hurry;
            return _open.Done.Task;
        }
    }

    public async Task RunAsync(CancellationToken stop)
    {
        using var tick = new PeriodicTimer(TimeSpan.FromMilliseconds(10), context.Clock);
        for (var last = context.Clock.GetTimestamp(); await tick.WaitForNextTickAsync(stop);)
        {
            Batch batch;
            lock (_filling)
            {
                var waited = context.Clock.GetElapsedTime(last).TotalMilliseconds;
                if (waited < (_open.Hurried ? WhenHurried : Usually) && _open.Weight < FullBatch) continue;
                (batch, _open, _spareRows, last) = (_open, new Batch(_spareRows), _open.Events, context.Clock.GetTimestamp());
            }

            if (!batch.IsEmpty) await context.PersistAsync(() => WriteAsync(batch, stop), Failed, TimeSpan.FromSeconds(2), stop);
            if (Failure is not null) context.Log.StoreRecovered();
            Failure = null;
            Interlocked.Add(ref _backlog, -batch.Weight);
            batch.Done.SetResult();
        }
    }

    private void Failed(SigtelException error, int failures)
    {
        Failure = error.Message;
        if (failures % 10 == 1) context.Log.StoreFailing(Backlog, error.Message);
    }

    private void Fill(long weight, Action<Batch> add)
    {
        lock (_filling) add(Weigh(weight));
    }

    private Batch Weigh(long weight)
    {
        Interlocked.Add(ref _backlog, weight);
        _open.Weight += weight;
        return _open;
    }

    /// <summary>Any step may be repeated: every row is its own identity.</summary>
    private async Task WriteAsync(Batch batch, CancellationToken stop)
    {
        using var activity = context.Instruments.Traces.StartActivity("store batch")?.SetTag("sigtel.events", batch.Events.Count);
        var started = context.Clock.GetTimestamp();
        await store.WriteAsync(batch.Events, stop);
        await store.WriteAsync(batch.Rejections, stop);

        await FenceAsync([.. batch.Epochs], stop);
        await store.WriteAsync(new FindingRows().With(batch.Findings.Where(row => row.By.MayWrite).Select(row => row.Finding)), stop);
        await store.WriteAsync(
            new MeasurementRows(context.Names).With(batch.Measurements.Where(row => row.By.MayWrite).Select(row => row.Taken)), stop);
        await store.WriteAsync(
            new TrainMovementRows(context.Names).With(batch.Movements.Where(row => row.By.MayWrite).Select(row => row.Movement)), stop);
        await store.WriteAsync(
            new DeliveryRows().With(batch.Deliveries.Select(row => (row.Key.Territory, row.Key.Receiver, row.Value))), stop);

        var current = batch.Snapshots.Where(row => row.By.MayWrite && row.Outdatings == row.By.Outdatings);
        await store.WriteAsync(
            new SnapshotRows().With(current.Select(row => (row.By.Claim.Territory, row.By.Claim.Fingerprint, row.Snapshot))), stop);
        context.Instruments.InsertTime.Record(context.Clock.GetElapsedTime(started).TotalSeconds);
    }

    private async Task FenceAsync(HashSet<OwnershipEpoch> epochs, CancellationToken stop)
    {
        if (epochs.Count == 0) return;
        var claims = await new StoredOwnership(store).ClaimsAsync(stop);
        foreach (var epoch in epochs.Where(
            epoch => epoch.MayWrite && claims.GetValueOrDefault(epoch.Claim.Territory)?.Revision > epoch.Claim.Revision))
        {
            context.Log.Outranked(epoch.Claim.Territory);
            epoch.End();
        }
    }

    private sealed class Batch(EventRows events)
    {
        public EventRows Events { get; } = events;

        public RejectionRows Rejections { get; } = new();

        public List<(OwnershipEpoch By, StoredFinding Finding)> Findings { get; } = [];

        public List<(OwnershipEpoch By, StoredMeasurement Taken)> Measurements { get; } = [];

        public List<(OwnershipEpoch By, StoredTrainMovement Movement)> Movements { get; } = [];

        public List<(OwnershipEpoch By, int Outdatings, Snapshot Snapshot)> Snapshots { get; } = [];

        public Dictionary<(string Territory, string Receiver), long> Deliveries { get; } = [];

        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public long Weight { get; set; }

        public bool Hurried { get; set; }

        public IEnumerable<OwnershipEpoch> Epochs => Findings.Select(row => row.By).Concat(Measurements.Select(row => row.By))
            .Concat(Movements.Select(row => row.By)).Concat(Snapshots.Select(row => row.By));

        public bool IsEmpty => Weight == 0 && Measurements.Count + Movements.Count + Snapshots.Count + Deliveries.Count == 0;
    }
}
