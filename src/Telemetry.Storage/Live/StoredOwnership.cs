namespace Telemetry.Storage;

/// <summary>Reads who holds each territory, and how far its announcements have been delivered. Both tables are small.</summary>
internal sealed class StoredOwnership(Store store)
{
    public async Task<Dictionary<string, Tenancy>> ClaimsAsync(CancellationToken cancel) => (await store.ClickHouse.RowsAsync(
        new Sql("SELECT * FROM claims FINAL"),
        row => new Tenancy(row.Text("territory"), row.Whole("revision"), row.Text("fingerprint"), row.Whole("settled_through")),
        cancel)).ToDictionary(claim => claim.Territory);

    public async Task<Dictionary<(string Territory, string Receiver), long>> DeliveriesAsync(CancellationToken cancel) =>
        (await store.ClickHouse.RowsAsync(
            new Sql("SELECT * FROM deliveries FINAL"), row => ((row.Text("territory"), row.Text("receiver")), row.Whole("revision")),
            cancel))
        .ToDictionary();
}
