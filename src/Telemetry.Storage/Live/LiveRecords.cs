using Telemetry.Storage.Reports;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage.Live;

/// <summary>Some units' events that are later than one time, up to and including another.</summary>
internal sealed record EventRange(IReadOnlyList<string> Units, long After, long Through);

/// <summary>The same, for what is kept under a territory's name.</summary>
internal sealed record VerdictRange(string Territory, long After, long Through);

/// <param name="Now">By the clock that stamps its rows.</param>
/// <param name="DeletedThrough">Retention may have deleted events up to this time.</param>
/// <param name="DamagedThrough">Damage may have lost events up to this time.</param>
internal sealed record StoreLimits(long Now, long DeletedThrough, long DamagedThrough);

/// <param name="StoredAt">When the last of them was stored, in microseconds.</param>
internal sealed record EventSpan(string Unit, string Territory, long First, long Last, long StoredAt);

/// <param name="Events">Each has the territory that it was stored under.</param>
internal sealed record EventPage(List<Event> Events, bool HasMore);

/// <summary>How gaps are looked for. Reading the counters is slow over a long history.</summary>
internal enum GapSource { Findings, Counters }

/// <param name="Reports">In time order.</param>
/// <param name="Gaps">For each unit that has had one, when its last gap ended.</param>
internal sealed record LastReports(List<Event> Reports, Dictionary<string, long> Gaps);

/// <summary>A locomotive's events in one territory that were stored together.</summary>
/// <param name="StoredAt">In microseconds; 0 for all that were stored earlier than was asked.</param>
internal sealed record LocomotiveMove(string Unit, string Territory, long StoredAt, long Count, long First, long Last);

/// <param name="Version">Set if another version of the territory's file comes into force.</param>
/// <param name="NewReceivers">They are to be sent nothing from before the claim.</param>
internal sealed record NewClaim(
    OwnershipClaim Claim, (TerritoryFile File, TerritoryUse Use)? Version, IReadOnlyList<string> NewReceivers)
{
    /// <summary>Rows for the unit log, which tie recorders to the territory before it has heard them.</summary>
    public IReadOnlyList<UnitHearing> Newcomers { get; init; } = [];
}

/// <summary>Events come first and heads last, so that whatever a crash leaves is explained by stored events.</summary>
internal sealed record RowBatch
{
    public List<Event> Events { get; init; } = [];

    public List<Rejection> Rejections { get; init; } = [];

    public List<StoredFinding> Findings { get; init; } = [];

    public List<StoredMeasurement> Measurements { get; init; } = [];

    public List<StoredTrainMovement> Movements { get; init; } = [];

    public List<(string Territory, string Receiver, long Revision)> Deliveries { get; init; } = [];

    public List<StoredSnapshot> Checkpoints { get; init; } = [];

    public List<StoredSnapshot> Heads { get; init; } = [];
}
