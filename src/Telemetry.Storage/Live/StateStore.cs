using System.Text.Json;
using Telemetry.Model.Serialization;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Reports;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage.Live;

/// <summary>Reads and writes the small tables that say where each territory stands.</summary>
internal sealed class StateStore : IStateStore
{
    private const string SnapshotColumns = """
        territory AS asked, through, base64Encode(checkpoint) AS json, maintenance, version, build, base64Encode(state) AS packed, revision,
        toUnixTimestamp64Micro(stored_at) AS stored
        """;

    private readonly Store _store;
    private readonly SharedQuery<IReadOnlyDictionary<string, OwnershipClaim>> _claims;
    private readonly QueryBatcher<NewClaim, bool> _claiming;
    private readonly QueryBatcher<(string Territory, string Sha256), byte[]?> _files;
    private readonly QueryBatcher<VerdictRange, List<(string, long)>> _deliveries;
    private readonly QueryBatcher<VerdictRange, List<TerritoryUse>> _uses;
    private readonly QueryBatcher<VerdictRange, List<JsonElement>> _heads;
    private readonly QueryBatcher<VerdictRange, List<JsonElement>> _checkpoints;
    private readonly QueryBatcher<VerdictRange, List<(long, long)>> _checkpointTimes;

    public StateStore(Store store)
    {
        QueryBatcher<VerdictRange, List<T>> Batched<T>(string text, Func<JsonElement, T> read) =>
            Ranges.Batched(store.ClickHouse, text, read);

        _store = store;
        (_claims, _claiming, _files) = (new(QueryClaimsAsync), new(WriteClaimsAsync), new(QueryFilesAsync));
        _deliveries = Batched(
            $"SELECT territory AS asked, receiver, revision FROM deliveries FINAL WHERE {Ranges.InTerritories}",
            row => (row.Text("receiver"), row.Whole("revision")));
        _uses = Batched(
            $"""
            SELECT territory AS asked, sha256, judged_from, judged_to, toUnixTimestamp64Milli(time) AS at, by_analysis
            FROM territory_uses WHERE {Ranges.InTerritories} ORDER BY time, sha256
            """,
            row => new TerritoryUse(
                row.Text("asked"), row.Text("sha256"), row.Whole("judged_from"), row.Whole("judged_to"), row.Whole("at"))
            {
                ByAnalysis = row.GetProperty("by_analysis").GetBoolean(),
            });
        _heads = Batched($"SELECT {SnapshotColumns} FROM heads FINAL WHERE {Ranges.InTerritories}", row => row);
        _checkpoints = Batched(
            $"""
            SELECT {SnapshotColumns} FROM checkpoints FINAL WHERE (territory, through) IN (
                SELECT territory, max(through) FROM checkpoints
                WHERE {Ranges.InTerritories} AND through <= {Ranges.Through} GROUP BY territory)
            """,
            row => row);
        _checkpointTimes = Batched(
            $"""
            SELECT territory AS asked, through, maintenance FROM checkpoints FINAL
            WHERE {Ranges.InTerritories} AND through > {Ranges.After} AND through <= {Ranges.Through} ORDER BY through
            """,
            row => (row.Whole("through"), row.Whole("maintenance")));
    }

    public Task<IReadOnlyDictionary<string, OwnershipClaim>> ClaimsAsync(CancellationToken cancel) => _claims.AskAsync(cancel);

    public Task ClaimAsync(NewClaim claim, CancellationToken cancel) => _claiming.AskAsync(claim, cancel);

    public async Task<Dictionary<string, long>> DeliveriesAsync(string territory, CancellationToken cancel) =>
        (await _deliveries.AskAsync(All(territory), cancel)).ToDictionary();

    public Task<List<TerritoryUse>> UsesAsync(string territory, CancellationToken cancel) => _uses.AskAsync(All(territory), cancel);

    public Task<byte[]?> FileAsync(string territory, string sha256, CancellationToken cancel) =>
        _files.AskAsync((territory, sha256), cancel);

    public async Task<StoredSnapshot?> HeadAsync(string territory, CancellationToken cancel) =>
        Snapshot(await _heads.AskAsync(All(territory), cancel));

    public async Task<StoredSnapshot?> CheckpointAsync(string territory, long through, CancellationToken cancel) =>
        Snapshot(await _checkpoints.AskAsync(new VerdictRange(territory, Times.Never, through), cancel));

    public Task<List<(long Time, long Maintenance)>> CheckpointTimesAsync(VerdictRange range, CancellationToken cancel) =>
        _checkpointTimes.AskAsync(range, cancel);

    private static VerdictRange All(string territory) => new(territory, Times.Never, Times.End);

    /// <summary>It is parsed by whoever asked, so that one query's rows are shared among the cores.</summary>
    private static StoredSnapshot? Snapshot(List<JsonElement> rows)
    {
        if (rows is not [var row]) return null;
        try
        {
            var snapshot = new Snapshot(row.Whole("through"), row.GetProperty("packed").GetBytesFromBase64(), row.Whole("maintenance"))
            {
                Version = row.Text("version"),
                Checkpoint = CheckpointJson.Parse(row.GetProperty("json").GetBytesFromBase64()),
            };
            return new StoredSnapshot(row.Text("asked"), snapshot, row.Text("build"), row.Whole("revision"), row.Whole("stored"));
        }
        catch (JsonException e)
        {
            throw new StoreException(
                $"the checkpoint of {row.Text("asked")} through {row.Whole("through")} cannot be read: {e.Message}", e);
        }
    }

    private async Task<IReadOnlyDictionary<string, OwnershipClaim>> QueryClaimsAsync() => (await _store.ClickHouse.RowsAsync(
        new Sql("SELECT * FROM claims FINAL"),
        row => new OwnershipClaim(row.Text("territory"), row.Whole("revision"), row.Text("fingerprint"), row.Whole("settled_through"))
        {
            InForceFrom = row.Whole("in_force_from"),
            Claimant = row.Text("claimant"),
        },
        default)).ToDictionary(claim => claim.Territory);

    /// <summary>The claim goes first, so no version is recorded while the last holder may still write under the old one.</summary>
    private async Task<IEnumerable<bool>> WriteClaimsAsync(List<NewClaim> claims)
    {
        await _store.WriteAsync(new ClaimRows().With(claims.Select(one => one.Claim)), default);
        await _store.WriteAsync(new HearingRows().With(claims.SelectMany(one => one.Newcomers)), default);
        var versions = claims.Where(one => one.Version is not null).Select(one => one.Version!.Value).ToList();
        await new StoredTerritories(_store).AddAsync(versions.Select(one => one.File), versions.Select(one => one.Use), default);
        var receivers = claims.SelectMany(one => one.NewReceivers, (one, receiver) => (one.Claim.Territory, receiver, one.Claim.Revision));
        await _store.WriteAsync(new DeliveryRows().With(receivers), default);
        return claims.Select(_ => true);
    }

    private async Task<IEnumerable<byte[]?>> QueryFilesAsync(List<(string Territory, string Sha256)> asked)
    {
        const string Text = """
            SELECT territory, sha256, base64Encode(bytes) AS packed FROM territory_files
            WHERE territory IN {territories:Array(String)} AND sha256 IN {hashes:Array(String)}
            """;
        var rows = await _store.ClickHouse.RowsAsync(
            new Sql(Text, ("territories", asked.Select(one => one.Territory)), ("hashes", asked.Select(one => one.Sha256))),
            row => ((row.Text("territory"), row.Text("sha256")), row.GetProperty("packed").GetBytesFromBase64()),
            default);
        return rows.Share(asked).Select(found => found.FirstOrDefault());
    }
}
