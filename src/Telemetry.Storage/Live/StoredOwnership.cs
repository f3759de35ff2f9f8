using Telemetry.Storage.Connections;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage.Live;

/// <summary>Reads who holds each territory, and how far its announcements have been delivered. Its tables are small.</summary>
internal sealed class StoredOwnership(Store store)
{
    public async Task<Dictionary<string, OwnershipClaim>> ClaimsAsync(CancellationToken cancel) => (await store.ClickHouse.RowsAsync(
        new Sql("SELECT * FROM claims FINAL"),
        row => new OwnershipClaim(row.Text("territory"), row.Whole("revision"), row.Text("fingerprint"), row.Whole("settled_through")),
        cancel)).ToDictionary(claim => claim.Territory);

    /// <summary>Those of some territories that no event was ever stored for, under their name or from their units.</summary>
    public async Task<HashSet<Territory>> UnheardAsync(IReadOnlyList<Territory> territories, CancellationToken cancel)
    {
        if (territories.Count == 0) return [];
        var heard = await store.ClickHouse.RowsAsync(
            new Sql("SELECT DISTINCT territory, unit FROM unit_log"),
            row => (Territory: row.Text("territory"), Unit: row.Text("unit")),
            cancel);
        var (names, units) = (heard.Select(row => row.Territory).ToHashSet(), heard.Select(row => row.Unit).ToHashSet());
        return [.. territories.Where(
            territory => !names.Contains(territory.Name) && !territory.Recorders.Exists(recorder => units.Contains(recorder.Unit)))];
    }

    public async Task<Dictionary<(string Territory, string Receiver), long>> DeliveriesAsync(CancellationToken cancel) =>
        (await store.ClickHouse.RowsAsync(
            new Sql("SELECT * FROM deliveries FINAL"), row => ((row.Text("territory"), row.Text("receiver")), row.Whole("revision")),
            cancel))
        .ToDictionary();
}
