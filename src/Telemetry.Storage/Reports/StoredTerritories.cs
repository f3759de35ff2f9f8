using Telemetry.Storage.Connections;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage.Reports;

/// <summary>A territory, in one version of its file.</summary>
internal sealed record TerritoryFile(string Territory, string Sha256, bool HasFleet, byte[] Bytes);

/// <summary>A version was used to judge the events of a span of time.</summary>
internal sealed record TerritoryUse(string Territory, string Sha256, long JudgedFrom, long JudgedTo, long Time)
{
    /// <summary>It judged a log, which says nothing of what was in force.</summary>
    public bool ByAnalysis { get; init; }
}

internal sealed class StoredTerritories(Store store)
{
    /// <summary>The version last used for a time. If none was, the one last used at all.</summary>
    public async Task<TerritoryFile?> UsedAtAsync(string territory, long time, CancellationToken cancel) =>
        (await store.ClickHouse.RowsAsync<TerritoryFile>(
            new Sql(
                """
                SELECT territory, sha256, has_fleet, base64Encode(file.bytes) AS bytes FROM territory_files AS file
                WHERE territory = {territory:String} AND sha256 IN (
                    SELECT sha256 FROM territory_uses WHERE territory = {territory:String}
                    ORDER BY {at:Int64} >= judged_from AND {at:Int64} < judged_to DESC, time DESC LIMIT 1)
                LIMIT 1
                """,
                ("territory", territory), ("at", time)),
            cancel)).FirstOrDefault();

    /// <summary>The latest versions of the first few territories that list locomotives.</summary>
    public Task<List<TerritoryFile>> WithFleetsAsync(CancellationToken cancel) => store.ClickHouse.RowsAsync<TerritoryFile>(
        new Sql("""
            SELECT territory, sha256, has_fleet, base64Encode(file.bytes) AS bytes FROM territory_files AS file FINAL
            WHERE has_fleet AND (territory, sha256) IN (SELECT territory, argMax(sha256, time) FROM territory_uses GROUP BY territory)
            ORDER BY territory LIMIT 20
            """),
        cancel);

    public async Task AddAsync(IEnumerable<TerritoryFile> files, IEnumerable<TerritoryUse> uses, CancellationToken cancel)
    {
        await store.WriteAsync(new FileRows().With(files), cancel);
        await store.WriteAsync(new UseRows().With(uses), cancel);
    }

    private sealed class FileRows : ProjectedRows<TerritoryFile>
    {
        public FileRows() : base("territory_files")
        {
            Text("territory", row => row.Territory);
            Text("sha256", row => row.Sha256);
            Flag("has_fleet", row => row.HasFleet);
            Bytes("bytes", row => row.Bytes);
        }
    }

    private sealed class UseRows : ProjectedRows<TerritoryUse>
    {
        public UseRows() : base("territory_uses")
        {
            Text("territory", row => row.Territory);
            Text("sha256", row => row.Sha256);
            Whole("judged_from", row => row.JudgedFrom);
            Whole("judged_to", row => row.JudgedTo);
            Time("time", row => row.Time);
            Flag("by_analysis", row => row.ByAnalysis);
        }
    }
}
