using System.Threading.Channels;
using Telemetry.Storage;
using Telemetry.Storage.Live;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Live.Actions;

namespace Telemetry.Streaming.Live.Judging;

/// <param name="Undelivered">For each receiver, what a predecessor announced but had not delivered.</param>
internal sealed record Loaded(OwnershipEpoch OwnershipEpoch, Replay Replay, Dictionary<string, List<StoredFinding>> Undelivered);

/// <summary>Claims territories and rebuilds them from the store, a few at a time, trying until the store answers.</summary>
internal sealed class Loader(
    LiveContext context, Store store, StoreWriter writer, OperatorActionLog orders, IReadOnlyList<string> receivers) : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private readonly SemaphoreSlim _turns = new(3);
    private readonly Channel<Request> _claims = Channel.CreateUnbounded<Request>();

    public LocomotivePoller LocomotivePoller { get; } = new(context, store, writer);

    /// <summary>As last read from the store, so asking never waits.</summary>
    public MaintenanceSchedule MaintenanceOf(Territory territory) => orders.Current.Maintenance.Of(territory);

    public Task<Loaded> LoadAsync(Railroad railroad, Territory territory, long assignedAt, CancellationToken cancel) => Task.Run(
        async () =>
        {
            // An earlier epoch of ours may have rows on their way.
            await writer.DurableAsync(hurry: true).WaitAsync(cancel);
            var events = new StoredEvents(store, context.Names, railroad, territory);
            var request = new Request(territory, events, assignedAt, cancel);
            _claims.Writer.TryWrite(request);
            var (claim, delivered, isNew) = await request.Granted.Task.WaitAsync(cancel);

            return await InTurnAsync(territory, async () =>
            {
                if (isNew) return new Loaded(new OwnershipEpoch(claim), Replay.OfNothing(territory, context.Names, context.Now), []);
                var maintenance = MaintenanceOf(territory);
                var start = await events.SnapshotAsync(claim.Fingerprint, maintenance, context.Now, cancel);
                var after = Math.Max(claim.SettledThrough, start?.Time ?? Times.Never);
                var replay = await Replay.RunAsync(
                    store, context.Names, railroad, territory, maintenance, start, after, context.Now, cancel);
                Dictionary<string, List<StoredFinding>> undelivered = [];
                foreach (var (receiver, revision) in delivered)
                    undelivered[receiver] = await new StoredVerdicts(store).AnnouncedAfterAsync(territory.Name, revision, cancel);
                return new Loaded(new OwnershipEpoch(claim), replay, undelivered);
            }, cancel);
        },
        cancel);

    /// <param name="maintenance">The windows that <paramref name="after"/> allows for. Newer ones might differ before it.</param>
    public Task<Replay> RebuildAsync(
        Railroad railroad, Territory territory, MaintenanceSchedule maintenance, long after, CancellationToken cancel) => Task.Run(
        async () =>
        {
            await writer.DurableAsync(hurry: true).WaitAsync(cancel);
            return await InTurnAsync(territory, async () =>
            {
                var start = await new StoredEvents(store, context.Names, railroad, territory)
                    .SnapshotAsync(OwnershipEpoch.FingerprintOf(territory), maintenance, after, cancel);
                return await Replay.RunAsync(store, context.Names, railroad, territory, maintenance, start, after, context.Now, cancel);
            }, cancel);
        },
        cancel);

    /// <summary>Grants claims in batches, as hundreds come at once and each insert costs a part.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        while (await _claims.Reader.WaitToReadAsync(stop))
        {
            await Task.Delay(TimeSpan.FromMilliseconds(20), context.Clock, stop);
            List<Request> requests = [];
            while (_claims.Reader.TryRead(out var request)) requests.Add(request);
            await context.PersistAsync(
                () => GrantAsync(requests, stop), (error, failures) => Failed("claims", error, failures), LongestWait, stop);
        }
    }

    public void Dispose() => _turns.Dispose();

    private async Task GrantAsync(List<Request> requests, CancellationToken stop)
    {
        // No territory may be judged before its maintenance windows are known.
        await orders.RefreshAsync(stop);
        var ownership = new StoredOwnership(store);
        var earlier = await ownership.ClaimsAsync(stop);
        if (requests.Exists(request => earlier.GetValueOrDefault(request.Territory.Name)?.Revision > request.AssignedAt * 1000))
        {
            // Someone claimed it after it became ours. If that is because it no longer is, Kafka is about to say so.
            await Task.Delay(TimeSpan.FromSeconds(2), context.Clock, stop);
            earlier = await ownership.ClaimsAsync(stop);
        }

        var (deliveries, newReceivers) = (await ownership.DeliveriesAsync(stop), new DeliveryRows());
        List<(Request Request, Grant Grant)> grants = [];

        // One question spares each new territory eight of its own.
        var unheard = await ownership.UnheardAsync(
            [.. requests.Select(request => request.Territory).Where(territory => !earlier.ContainsKey(territory.Name))], stop);
        foreach (var request in requests.Where(request => !request.Cancel.IsCancellationRequested))
        {
            var (name, isNew) = (request.Territory.Name, unheard.Contains(request.Territory));
            var claim = await OwnershipEpoch.ClaimAsync(
                request.Territory, earlier.GetValueOrDefault(name), isNew ? null : request.Events, request.AssignedAt, stop);

            // A receiver that is new to the territory is not sent its history.
            foreach (var receiver in receivers.Where(receiver => !deliveries.ContainsKey((name, receiver))))
                newReceivers.Add((name, receiver, claim.Revision));
            var delivered = receivers.Where(receiver => deliveries.ContainsKey((name, receiver)))
                .ToDictionary(receiver => receiver, receiver => deliveries[(name, receiver)]);
            grants.Add((request, new Grant(claim, delivered, isNew)));
        }

        await store.WriteAsync(new ClaimRows().With(grants.Select(entry => entry.Grant.Claim)), stop);
        await store.WriteAsync(newReceivers, stop);
        foreach (var (request, grant) in grants) request.Granted.SetResult(grant);
    }

    private async Task<T> InTurnAsync<T>(Territory territory, Func<Task<T>> load, CancellationToken cancel)
    {
        await _turns.WaitAsync(cancel);
        try
        {
            using var activity = context.Instruments.Traces.StartActivity("rebuild territory")?.SetTag("sigtel.territory", territory.Name);
            var (started, result) = (context.Clock.GetTimestamp(), default(T));
            await context.PersistAsync(
                async () => result = await load(), (error, failures) => Failed(territory.Name, error, failures), LongestWait, cancel);
            context.Instruments.RebuildTime.Record(context.Clock.GetElapsedTime(started).TotalSeconds);
            return result!;
        }
        finally
        {
            _turns.Release();
        }
    }

    private void Failed(string what, SigtelException error, int failures)
    {
        if (failures % 10 == 1) context.Log.CannotLoad(what, error.Message);
    }

    /// <param name="IsNew">The store holds nothing of the territory.</param>
    private sealed record Grant(OwnershipClaim Claim, Dictionary<string, long> Delivered, bool IsNew);

    private sealed record Request(Territory Territory, StoredEvents Events, long AssignedAt, CancellationToken Cancel)
    {
        public TaskCompletionSource<Grant> Granted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
