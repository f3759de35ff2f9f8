namespace Telemetry.Storage.Tables;

/// <summary>A row of the claims table.</summary>
internal sealed record OwnershipClaim(string Territory, long Revision, string Fingerprint, long SettledThrough);

internal sealed class ClaimRows : ProjectedRows<OwnershipClaim>
{
    public ClaimRows() : base("claims")
    {
        Text("territory", row => row.Territory);
        Whole("revision", row => row.Revision);
        Text("fingerprint", row => row.Fingerprint);
        Whole("settled_through", row => row.SettledThrough);
    }
}

internal sealed class SnapshotRows : ProjectedRows<(string Territory, string Fingerprint, Snapshot Snapshot)>
{
    /// <param name="storedAt">By the store's clock. Null for the moment of writing.</param>
    public SnapshotRows(long? storedAt = null) : base("snapshots")
    {
        if (storedAt is { } time) Time("stored_at", _ => time);
        Text("territory", row => row.Territory);
        Text("fingerprint", row => row.Fingerprint);
        Whole("through", row => row.Snapshot.Time);
        Bytes("state", row => row.Snapshot.State);
        Whole("maintenance", row => row.Snapshot.Maintenance);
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
