namespace Telemetry.Storage.Connections;

/// <param name="Location">A folder, or http(s)://host:port/database.</param>
/// <param name="Cluster">A new store's tables are replicated over this cluster.</param>
internal sealed record StoreAddress(string Location, string? User = null, string? Password = null, string? Cluster = null)
{
    public bool IsServer => Location.Contains("://", StringComparison.Ordinal);
}
