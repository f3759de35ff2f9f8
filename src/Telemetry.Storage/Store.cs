namespace Telemetry.Storage;

internal enum QueryFormat { Table, Jsonl, Csv, Arrow, Parquet }

/// <summary>Events, findings and measurements in ClickHouse, at the current schema.</summary>
internal sealed class Store : IDisposable
{
    public const string DefaultDatabase = "sigtel";

    private readonly IClickHouse _clickHouse;

    private Store(IClickHouse clickHouse) => _clickHouse = clickHouse;

    /// <param name="create">Whether a store may be made where there is none.</param>
    /// <param name="say">Told of anything that will take a while.</param>
    public static async Task<Store> OpenAsync(string location, bool create, Action<string> say, CancellationToken cancel)
    {
        if (location.Contains("://", StringComparison.Ordinal)) throw new SigtelException("The store must be a folder.");
        var clickHouse = new EmbeddedClickHouse(location, create, say);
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

    /// <summary>Stores the rows and empties them.</summary>
    public async Task WriteAsync(Rows rows, CancellationToken cancel)
    {
        if (rows.Count == 0) return;
        await _clickHouse.InsertAsync(rows.Table, rows.ToArrowStream(), cancel);
        rows.Clear();
    }

    public Task QueryAsync(string sql, QueryFormat format, Stream output, CancellationToken cancel) => _clickHouse.RunReadOnlyAsync(
        sql,
        format switch
        {
            QueryFormat.Jsonl => "JSONEachRow",
            QueryFormat.Csv => "CSVWithNames",
            QueryFormat.Arrow => "Arrow",
            QueryFormat.Parquet => "Parquet",
            _ => "PrettyCompactNoEscapesMonoBlock",
        },
        output,
        cancel);

    public void Dispose() => _clickHouse.Dispose();
}
