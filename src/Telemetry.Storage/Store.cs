using Telemetry.Storage.Connections;
using Telemetry.Storage.Embedded;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage;

internal enum QueryFormat { Table, Jsonl, Csv, Arrow, Parquet }

/// <summary>Events, findings and measurements in ClickHouse, at the current schema.</summary>
internal sealed class Store : IDisposable
{
    private Store(IClickHouse clickHouse) => ClickHouse = clickHouse;

    public IClickHouse ClickHouse { get; }

    /// <param name="create">Whether a store may be made where there is none.</param>
    /// <param name="say">Told of anything that will take a while.</param>
    public static async Task<Store> OpenAsync(StoreAddress address, bool create, Action<string> say, CancellationToken cancel)
    {
        IClickHouse clickHouse = address.IsServer
            ? await ClickHouseServer.ConnectAsync(address, create, cancel)
            : address.Cluster is null ? new EmbeddedClickHouse(address.Location, create, say)
            : throw new SigtelException("A cluster needs a ClickHouse server: give the store as an http(s):// address.");
        try
        {
            await Migrations.ApplyAsync(clickHouse, cancel);
            return new Store(clickHouse);
        }
        catch
        {
            clickHouse.Dispose();
            throw;
        }
    }

    /// <summary>By the clock that stamps its rows.</summary>
    public async Task<long> NowAsync(CancellationToken cancel) =>
        (await ClickHouse.RowsAsync(new Sql("SELECT toUnixTimestamp64Milli(now64(3)) AS now"), row => row.Whole("now"), cancel))[0];

    /// <summary>Stores the rows and empties them.</summary>
    public async Task WriteAsync(Rows rows, CancellationToken cancel)
    {
        if (rows.Count == 0) return;
        await ClickHouse.InsertAsync($"{rows.Table} ({rows.Columns})", rows.ToArrowStream(), cancel);
        rows.Clear();
    }

    /// <summary>Runs a user's statement, which can neither write nor reach outside the store.</summary>
    public async Task QueryAsync(string sql, QueryFormat format, Stream output, CancellationToken cancel)
    {
        await QueryGuard.RequireInwardAsync(ClickHouse, sql, cancel);
        var name = format switch
        {
            QueryFormat.Jsonl => "JSONEachRow",
            QueryFormat.Csv => "CSVWithNames",
            QueryFormat.Arrow => "Arrow",
            QueryFormat.Parquet => "Parquet",
            _ => "PrettyCompactNoEscapesMonoBlock",
        };
        await ClickHouse.RunReadOnlyAsync(sql, name, output, cancel);
    }

    public void Dispose() => ClickHouse.Dispose();
}
