namespace Telemetry.Storage.Connections;

/// <summary>All that the store needs of ClickHouse. Failures are a <see cref="StoreException"/>.</summary>
internal interface IClickHouse : IDisposable
{
    /// <summary>Runs one of our own statements in the store's database, and writes any result in the given ClickHouse format.</summary>
    Task RunAsync(Sql sql, string format, Stream output, CancellationToken cancel);

    /// <summary>The same, for a result of any size: it is written asynchronously, no faster than the output takes it.</summary>
    Task StreamAsync(Sql sql, string format, Stream output, CancellationToken cancel);

    /// <summary>Runs a user's statement, which may change nothing.</summary>
    Task RunReadOnlyAsync(string sql, string format, Stream output, CancellationToken cancel);

    /// <summary>Returns once the rows are durable.</summary>
    /// <param name="table">Its name, and the columns that the rows have.</param>
    Task InsertAsync(string table, ReadOnlyMemory<byte> arrowStream, CancellationToken cancel);
}

