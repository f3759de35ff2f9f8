using Telemetry.Model.Serialization;

namespace Telemetry.Storage.Tables;

/// <summary>A row of the claims table. The migrations say what each part means.</summary>
internal sealed record OwnershipClaim(string Territory, long Revision, string Fingerprint, long SettledThrough)
{
    public long InForceFrom { get; init; } = Times.Never;

    public string Claimant { get; init; } = "";
}

/// <summary>A row of the checkpoints or heads table.</summary>
/// <param name="Build">The build that can read the snapshot's exact state.</param>
/// <param name="StoredAt">In microseconds by the store's clock, once it has been stored.</param>
internal sealed record StoredSnapshot(string Territory, Snapshot Snapshot, string Build, long Revision, long StoredAt = 0);

internal sealed class ClaimRows : ProjectedRows<OwnershipClaim>
{
    public ClaimRows() : base("claims")
    {
        Text("territory", row => row.Territory);
        Whole("revision", row => row.Revision);
        Text("fingerprint", row => row.Fingerprint);
        Whole("settled_through", row => row.SettledThrough);
        Whole("in_force_from", row => row.InForceFrom);
        Text("claimant", row => row.Claimant);
    }
}

internal sealed class SnapshotRows : ProjectedRows<StoredSnapshot>
{
    public const string Checkpoints = "checkpoints";
    public const string Heads = "heads";

    public SnapshotRows(string table) : base(table)
    {
        Text("territory", row => row.Territory);
        Whole("through", row => row.Snapshot.Time);
        Bytes("checkpoint", row => CheckpointJson.Serialize(row.Snapshot.Checkpoint!));
        Whole("maintenance", row => row.Snapshot.Maintenance);
        Text("version", row => row.Snapshot.Version);
        Text("build", row => row.Build);
        Bytes("state", row => row.Snapshot.State);
        Whole("revision", row => row.Revision);
    }
}

internal sealed class DeliveryRows : ProjectedRows<(string Territory, string Receiver, long Revision)>
{
    public DeliveryRows() : base("deliveries")
    {
        Text("territory", row => row.Territory);
        Text("receiver", row => row.Receiver);
        Whole("revision", row => row.Revision);
    }
}

/// <summary>When a unit was heard under one territory's name.</summary>
/// <param name="Last">No later than it was stored, whatever the unit's clock said.</param>
internal sealed record UnitHearing(string Territory, string Unit, long First, long Last, long LastStored);

internal sealed class HearingRows : ProjectedRows<UnitHearing>
{
    public HearingRows() : base("unit_log")
    {
        Text("territory", row => row.Territory);
        Text("unit", row => row.Unit);
        Time("first_event", row => row.First);
        Time("last_event", row => row.Last);
        Time("last_stored", row => row.LastStored);
    }
}

/// <summary>A line that made no event, with its bytes.</summary>
internal sealed record Rejection(long Time, string Source, long Line, string Reason, byte[] Bytes)
{
    /// <summary>About how many events would take as much memory.</summary>
    public int Weight => 4 + (Bytes.Length / 32);

    public static Rejection Of(long time, string source, long line, string reason, ReadOnlySpan<byte> text) =>
        new(time, source, line, reason, text[..Math.Min(text.Length, Limits.LineBytes)].ToArray());
}

internal sealed class RejectionRows : ProjectedRows<Rejection>
{
    public RejectionRows() : base("rejected_log")
    {
        Time("time", row => row.Time);
        Text("source", row => row.Source);
        Whole("line", row => row.Line);
        Text("reason", row => row.Reason);
        Bytes("bytes", row => row.Bytes);
    }
}
