using Telemetry.Storage.Reports;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage.Live;

/// <summary>
/// All that the live core needs of a store, so that a simulation can stand in for ClickHouse. Each question is about one territory,
/// and those that are asked at the same time share a query. A failure is a <see cref="SigtelException"/>.
/// </summary>
internal sealed record LiveStore(IEventReader Events, IVerdictReader Verdicts, IStateStore States, IRowWriter Writer)
{
    public static LiveStore Over(Store store, NameTable names) =>
        new(new EventReader(store, names), new VerdictReader(store, names), new StateStore(store), new RowWriter(store, names));
}

/// <summary>Reads stored events.</summary>
internal interface IEventReader
{
    Task<StoreLimits> LimitsAsync(CancellationToken cancel);

    /// <summary>Of these recorders and of any other unit that was heard in the territory, under every territory's name.</summary>
    Task<List<UnitHearing>> HearingsAsync(string territory, IReadOnlyList<string> recorders, CancellationToken cancel);

    /// <summary>One for each unit, territory and day.</summary>
    /// <param name="storedAfter">In microseconds by the store's clock.</param>
    Task<List<EventSpan>> SpansAsync(EventRange range, long storedAfter, CancellationToken cancel);

    /// <summary>
    /// Whether the territory had stored every event of a range by some time. It errs towards false, as ClickHouse in the end keeps only
    /// the last copy of an event.
    /// </summary>
    /// <param name="storedBy">In microseconds by the store's clock.</param>
    Task<bool> HadAllAsync(EventRange range, string territory, long storedBy, CancellationToken cancel);

    /// <summary>The first of them, in time order. The events of one time are never parted.</summary>
    Task<EventPage> ReadAsync(EventRange range, CancellationToken cancel);

    /// <summary>Each point's last report, unless its unit has had a gap since.</summary>
    Task<LastReports> LastReportsAsync(EventRange range, GapSource gaps, CancellationToken cancel);

    /// <summary>Those of the events that it no longer holds.</summary>
    Task<HashSet<Evidence>> MissingAsync(IReadOnlyCollection<Evidence> evidence, CancellationToken cancel);

    /// <summary>Where locomotives have been. It is how one instance learns what they did in another's territories.</summary>
    /// <param name="locomotives">Those whose history is wanted too are new.</param>
    /// <param name="lately">How far back to look for the others, by the time of storing.</param>
    Task<List<LocomotiveMove>> MovesAsync(IReadOnlyList<(string Unit, bool IsNew)> locomotives, long lately, CancellationToken cancel);
}

/// <summary>Reads verdicts, each in its latest state. Findings and movements that have been withdrawn are among them.</summary>
internal interface IVerdictReader
{
    /// <summary>Those that start by the range's end, and are open or were judged after its beginning.</summary>
    Task<List<StoredFinding>> FindingsAsync(VerdictRange range, CancellationToken cancel);

    /// <summary>In the order in which they were judged.</summary>
    Task<List<Judged<Measurement>>> MeasurementsAsync(VerdictRange range, CancellationToken cancel);

    /// <summary>Those that begin by the range's end, and were judged after its beginning.</summary>
    Task<List<Judged<TrainMovement>>> MovementsAsync(VerdictRange range, CancellationToken cancel);

    /// <summary>What a territory's holders have announced since a revision, in order.</summary>
    Task<List<StoredFinding>> AnnouncedAfterAsync(string territory, long revision, CancellationToken cancel);

    Task<List<StoredFinding>> AnnouncedSinceAsync(long microseconds, int limit, CancellationToken cancel);
}

/// <summary>Who holds each territory, under which file, and the states that it can start from.</summary>
internal interface IStateStore
{
    Task<IReadOnlyDictionary<string, OwnershipClaim>> ClaimsAsync(CancellationToken cancel);

    Task ClaimAsync(NewClaim claim, CancellationToken cancel);

    /// <summary>For each receiver, the revision up to which it has had the territory's announcements.</summary>
    Task<Dictionary<string, long>> DeliveriesAsync(string territory, CancellationToken cancel);

    /// <summary>Oldest first.</summary>
    Task<List<TerritoryUse>> UsesAsync(string territory, CancellationToken cancel);

    Task<byte[]?> FileAsync(string territory, string sha256, CancellationToken cancel);

    Task<StoredSnapshot?> HeadAsync(string territory, CancellationToken cancel);

    /// <summary>The latest up to a time.</summary>
    Task<StoredSnapshot?> CheckpointAsync(string territory, long through, CancellationToken cancel);

    /// <summary>In time order, each with its digest of maintenance windows.</summary>
    Task<List<(long Time, long Maintenance)>> CheckpointTimesAsync(VerdictRange range, CancellationToken cancel);
}

internal interface IRowWriter
{
    /// <summary>Stores each kind in turn, in the order in which <see cref="RowBatch"/> lists them. It can be repeated.</summary>
    Task WriteAsync(RowBatch rows, CancellationToken cancel);
}
