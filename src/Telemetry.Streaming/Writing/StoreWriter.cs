using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Writing;

/// <summary>Gathers everything bound for the store, and writes it about once a second, trying until it is durable.</summary>
internal sealed class StoreWriter(LiveContext context, LiveStore store)
{
    private const long Usually = Times.Second;
    private const long WhenHurried = 150;
    private const long FullBatch = 250_000;

    private readonly Lock _filling = new();
    private Batch _open = new([]);
    private List<Event> _spareEvents = [];
    private long _flushedAt = context.Clock.GetTimestamp();
    private long _backlog;

    /// <summary>How much is not yet durable, counted in events.</summary>
    public long Backlog => Interlocked.Read(ref _backlog);

    /// <summary>Why the store is failing; null while it works.</summary>
    public string? Failure { get; private set; }

    /// <param name="epoch">Null if they were not judged here.</param>
    /// <param name="territory">Null if they are no territory's.</param>
    public void Add(List<Event> events, string? territory, OwnershipEpoch? epoch)
    {
        lock (_filling)
        {
            Weigh(events.Count).Unfenced.Events.AddRange(events);
            if (territory is not null && events.Count > 0) _open.EventsOf.Add((territory, epoch));
        }
    }

    public void Add(Rejection rejection)
    {
        lock (_filling) Weigh(rejection.Weight).Unfenced.Rejections.Add(rejection);
    }

    public void Add(OwnershipEpoch epoch, StoredFinding finding)
    {
        lock (_filling) Weigh(50).Of(epoch).Findings.Add(finding);
    }

    public void Add(OwnershipEpoch epoch, StoredMeasurement measurement)
    {
        lock (_filling) _open.Of(epoch).Measurements.Add(measurement);
    }

    public void Add(OwnershipEpoch epoch, StoredTrainMovement movement)
    {
        lock (_filling) _open.Of(epoch).Movements.Add(movement);
    }

    public void AddCheckpoint(OwnershipEpoch epoch, Snapshot checkpoint)
    {
        lock (_filling) _open.Of(epoch).Checkpoints.Add(RowOf(epoch, checkpoint));
    }

    public void AddHead(OwnershipEpoch epoch, Snapshot head)
    {
        lock (_filling)
        {
            _open.Of(epoch);
            _open.Heads[epoch] = (RowOf(epoch, head), epoch.Outdatings);
        }
    }

    public void Delivered(string territory, string receiver, long revision)
    {
        lock (_filling) _open.Deliveries[(territory, receiver)] = revision;
    }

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
        while (await tick.WaitForNextTickAsync(stop)) await FlushIfDueAsync(stop);
    }

    /// <summary>One call at a time.</summary>
    public async Task FlushIfDueAsync(CancellationToken stop)
    {
        Batch batch;
        lock (_filling)
        {
            var waited = context.Clock.GetElapsedTime(_flushedAt).TotalMilliseconds;
            if (waited < (_open.Hurried ? WhenHurried : Usually) && _open.Weight < FullBatch) return;
            (batch, _open, _spareEvents) = (_open, new Batch(_spareEvents), _open.Unfenced.Events);
            _flushedAt = context.Clock.GetTimestamp();
        }

        if (!batch.IsEmpty) await context.PersistAsync(() => WriteAsync(batch, stop), Failed, TimeSpan.FromSeconds(2), stop);
        if (Failure is not null) context.Log.StoreRecovered();
        Failure = null;
        Interlocked.Add(ref _backlog, -batch.Weight);
        batch.Done.SetResult();
    }

    private StoredSnapshot RowOf(OwnershipEpoch epoch, Snapshot snapshot) =>
        new(epoch.Claim.Territory, snapshot, context.Build, epoch.NextRevision());

    private void Failed(SigtelException error, int failures)
    {
        Failure = error.Message;
        if (failures % 10 == 1) context.Log.StoreFailing(Backlog, error.Message);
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
        using var activity = context.Instruments.Traces.StartActivity("store batch")?.SetTag("sigtel.events", batch.Unfenced.Events.Count);
        var started = context.Clock.GetTimestamp();
        await store.Writer.WriteAsync(batch.Unfenced, stop);
        batch.Unfenced.Events.Clear();
        batch.Unfenced.Rejections.Clear();

        await FenceAsync(batch, stop);
        List<RowBatch> allowed = [.. batch.ByEpoch.Where(own => own.Key.MayWrite).Select(own => own.Value)];
        var rows = new RowBatch
        {
            Findings = [.. allowed.SelectMany(own => own.Findings)],
            Measurements = [.. allowed.SelectMany(own => own.Measurements)],
            Movements = [.. allowed.SelectMany(own => own.Movements)],
            Deliveries = [.. batch.Deliveries.Select(row => (row.Key.Territory, row.Key.Receiver, row.Value))],
            Checkpoints = [.. allowed.SelectMany(own => own.Checkpoints)],
        };
        await store.Writer.WriteAsync(rows, stop);

        var heads = batch.Heads.Where(head => head.Key.MayWrite && head.Value.Outdatings == head.Key.Outdatings);
        await store.Writer.WriteAsync(new RowBatch { Heads = [.. heads.Select(head => head.Value.Row)] }, stop);
        context.Instruments.InsertTime.Record(context.Clock.GetElapsedTime(started).TotalSeconds);
    }

    /// <summary>
    /// A holder that claimed a territory before these events were stored may have read past them, and will not get them from the broker
    /// once they are acknowledged. Its claim is raised, which makes it read the store again.
    /// </summary>
    private async Task FenceAsync(Batch batch, CancellationToken stop)
    {
        if (batch.ByEpoch.Count + batch.EventsOf.Count == 0) return;
        var claims = await store.States.ClaimsAsync(stop);
        foreach (var epoch in batch.ByEpoch.Keys) epoch.EndIfOutranked(claims, context.Log);

        var unseen = batch.EventsOf.Where(own => own.Epoch?.IsOutranked(claims) != false).Select(own => own.Territory).Distinct();
        await Task.WhenAll(unseen.Select(claims.GetValueOrDefault).OfType<OwnershipClaim>().Select(
            claim => store.States.ClaimAsync(
                new NewClaim(claim with { Revision = claim.Revision + 1 }, Version: null, NewReceivers: []), stop)));
    }

    /// <param name="events">An empty list, which is used again because it grows large.</param>
    private sealed class Batch(List<Event> events)
    {
        /// <summary>Events and rejected lines are the same whoever stores them.</summary>
        public RowBatch Unfenced { get; } = new() { Events = events };

        public HashSet<(string Territory, OwnershipEpoch? Epoch)> EventsOf { get; } = [];

        public Dictionary<OwnershipEpoch, RowBatch> ByEpoch { get; } = [];

        public Dictionary<OwnershipEpoch, (StoredSnapshot Row, int Outdatings)> Heads { get; } = [];

        public Dictionary<(string Territory, string Receiver), long> Deliveries { get; } = [];

        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public long Weight { get; set; }

        public bool Hurried { get; set; }

        public bool IsEmpty => Weight == 0 && ByEpoch.Count + Deliveries.Count == 0;

        public RowBatch Of(OwnershipEpoch epoch) => ByEpoch.TryGetValue(epoch, out var rows) ? rows : ByEpoch[epoch] = new RowBatch();
    }
}
