using Telemetry.Storage.Live;
using Telemetry.Storage.Reports;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Actions;

namespace Telemetry.Live.Tests;

/// <summary>The fake store as one instance sees it: each query, and each insert of a batch, is a call of its own.</summary>
internal sealed class StoreConnection(FakeStore store, Link link)
    : IEventReader, IVerdictReader, IStateStore, IRowWriter, IOperatorActionSource
{
    private int _windowsRead;

    public OperatorActions Current { get; private set; } = new([], []);

    public LiveStore Store => new(this, this, this, this);

    public Task RefreshAsync(CancellationToken cancel) => link.CallAsync(() =>
    {
        if (_windowsRead != store.Windows.Count)
            (Current, _windowsRead) = (new OperatorActions([.. store.Windows], []), store.Windows.Count);
    });

    public Task<StoreLimits> LimitsAsync(CancellationToken cancel) =>
        link.CallAsync(() => new StoreLimits(store.Now, store.Events.DeletedThrough, store.Events.DamagedThrough));

    public Task<List<UnitHearing>> HearingsAsync(string territory, IReadOnlyList<string> recorders, CancellationToken cancel) =>
        link.CallAsync(() => store.Events.Hearings(territory, recorders));

    public Task<List<EventSpan>> SpansAsync(EventRange range, long storedAfter, CancellationToken cancel) =>
        link.CallAsync(() => store.Events.Spans(range, storedAfter));

    public Task<bool> HadAllAsync(EventRange range, string territory, long storedBy, CancellationToken cancel) =>
        link.CallAsync(() => store.Events.HadAll(range, territory, storedBy));

    public Task<EventPage> ReadAsync(EventRange range, CancellationToken cancel) => link.CallAsync(() => store.Events.Read(range));

    public Task<LastReports> LastReportsAsync(EventRange range, GapSource gaps, CancellationToken cancel)
    {
        var found = store.Findings.Values.Select(row => row.Finding)
            .Where(one => one.Rule == Rule.RecorderGap && one.WithdrawnReason is null);
        return link.CallAsync(
            () => store.Events.LastReports(range, gaps == GapSource.Findings ? found.Select(one => (one.Subject, one.End!.Value)) : null));
    }

    public Task<HashSet<Evidence>> MissingAsync(IReadOnlyCollection<Evidence> evidence, CancellationToken cancel) =>
        link.CallAsync(() => store.Events.Missing(evidence));

    public Task<List<LocomotiveMove>> MovesAsync(
        IReadOnlyList<(string Unit, bool IsNew)> locomotives, long lately, CancellationToken cancel) =>
        link.CallAsync(() => store.Events.Moves(locomotives, lately));

    public Task<List<StoredFinding>> FindingsAsync(VerdictRange range, CancellationToken cancel) => link.CallAsync(() => store
        .Findings.Values
        .Where(row => row.Finding.Territory == range.Territory && row.Finding.Start <= range.Through)
        .Where(row => Math.Max(row.JudgedAt, row.Finding.End ?? -1) > range.After || row.Finding.IsOpen)
        .OrderBy(row => row.Finding.Start).ToList());

    public Task<List<Judged<Measurement>>> MeasurementsAsync(VerdictRange range, CancellationToken cancel) => link.CallAsync(() =>
        store.Measurements.Values
            .Where(row => store.Names[row.Taken.Territory] == range.Territory && !row.Withdrawn)
            .Where(row => row.JudgedAt > range.After && row.JudgedAt <= range.Through)
            .OrderBy(row => row.JudgedAt).Select(row => new Judged<Measurement>(row.Taken, row.JudgedAt)).ToList());

    public Task<List<Judged<TrainMovement>>> MovementsAsync(VerdictRange range, CancellationToken cancel) => link.CallAsync(() =>
        store.Movements.Values
            .Where(row => store.Names[row.Movement.Territory] == range.Territory)
            .Where(row => row.JudgedAt > range.After && row.Movement.Entered <= range.Through)
            .Select(row => new Judged<TrainMovement>(row.Movement, row.JudgedAt)).ToList());

    public Task<List<StoredFinding>> AnnouncedAfterAsync(string territory, long revision, CancellationToken cancel) => link.CallAsync(
        () => store.Findings.Values.Where(row => row.Holder == territory && row.Announced > revision)
            .OrderBy(row => row.Announced).ToList());

    public Task<List<StoredFinding>> AnnouncedSinceAsync(long microseconds, int limit, CancellationToken cancel) =>
        throw new NotSupportedException("Nobody listens to the simulation's stream.");

    public Task<IReadOnlyDictionary<string, OwnershipClaim>> ClaimsAsync(CancellationToken cancel) =>
        link.CallAsync<IReadOnlyDictionary<string, OwnershipClaim>>(() => store.Claims.ToDictionary());

    public async Task ClaimAsync(NewClaim claim, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        await link.CallAsync(() => store.Add(claim.Claim));
        await InsertAsync(claim.Newcomers, store.Events.Add);
        if (claim.Version is var (file, use))
        {
            await link.CallAsync(() =>
            {
                store.Files[(file.Territory, file.Sha256)] = file.Bytes;
                store.Uses.Add(use);
            });
        }

        await InsertAsync(claim.NewReceivers, receiver => store.Delivered(claim.Claim.Territory, receiver, claim.Claim.Revision));
    }

    public Task<Dictionary<string, long>> DeliveriesAsync(string territory, CancellationToken cancel) => link.CallAsync(
        () => store.Deliveries.Where(row => row.Key.Territory == territory).ToDictionary(row => row.Key.Receiver, row => row.Value));

    public Task<List<TerritoryUse>> UsesAsync(string territory, CancellationToken cancel) =>
        link.CallAsync(() => store.Uses.Where(use => use.Territory == territory).OrderBy(use => use.Time).ToList());

    public Task<byte[]?> FileAsync(string territory, string sha256, CancellationToken cancel) =>
        link.CallAsync(() => store.Files.GetValueOrDefault((territory, sha256)));

    public Task<StoredSnapshot?> HeadAsync(string territory, CancellationToken cancel) =>
        link.CallAsync(() => store.Heads.GetValueOrDefault(territory));

    public Task<StoredSnapshot?> CheckpointAsync(string territory, long through, CancellationToken cancel) =>
        link.CallAsync(() => Checkpoints(new VerdictRange(territory, Times.Never, through)).LastOrDefault());

    public Task<List<(long Time, long Maintenance)>> CheckpointTimesAsync(VerdictRange range, CancellationToken cancel) =>
        link.CallAsync(() => Checkpoints(range).Select(row => (row.Snapshot.Time, row.Snapshot.Maintenance)).ToList());

    public async Task WriteAsync(RowBatch rows, CancellationToken cancel)
    {
        List<Event> events = [.. rows.Events];
        if (events.Count > 0) await link.CallAsync(() => store.Events.Insert(events));
        await InsertAsync(rows.Rejections, store.Rejections.Add);
        await InsertAsync(rows.Findings, store.Add);
        await InsertAsync(rows.Measurements, store.Add);
        await InsertAsync(rows.Movements, store.Add);
        await InsertAsync(rows.Deliveries, row => store.Delivered(row.Territory, row.Receiver, row.Revision));
        await InsertAsync(rows.Checkpoints, store.AddCheckpoint);
        await InsertAsync(rows.Heads, store.AddHead);
    }

    private IEnumerable<StoredSnapshot> Checkpoints(VerdictRange range) => store.Checkpoints.Values
        .Where(row => row.Territory == range.Territory && row.Snapshot.Time > range.After && row.Snapshot.Time <= range.Through)
        .OrderBy(row => row.Snapshot.Time);

    private Task InsertAsync<T>(IReadOnlyList<T> rows, Action<T> add)
    {
        List<T> sent = [.. rows];
        return sent.Count == 0 ? Task.CompletedTask : link.CallAsync(() => sent.ForEach(add));
    }
}
