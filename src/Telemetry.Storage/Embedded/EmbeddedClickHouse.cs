using System.Collections.Concurrent;
using System.IO.Pipes;
using Telemetry.Storage.Connections;

namespace Telemetry.Storage.Embedded;

/// <summary>ClickHouse inside this process, on a folder.</summary>
internal sealed class EmbeddedClickHouse : IClickHouse
{
    private readonly StoreFolder _folder;

    // ClickHouse stops when its last connection closes, so one is kept for nothing else.
    private readonly ChdbConnection _heldOpen;
    private readonly ConcurrentBag<ChdbConnection> _idle = [];
    private readonly CountdownEvent _running = new(1);

    public EmbeddedClickHouse(string folder, bool create, Action<string> say)
    {
        _folder = new StoreFolder(folder, create);
        try
        {
            ChdbLibrary.Load(say);
            _folder.MarkAsCurrent();
            _heldOpen = new ChdbConnection(_folder.Path);
            _heldOpen.Run(new Sql($"CREATE DATABASE IF NOT EXISTS {ClickHouseSettings.DefaultDatabase}"));
        }
        catch
        {
            _heldOpen?.Dispose();
            _folder.Dispose();
            throw;
        }
    }

    public Task RunAsync(Sql sql, string format, Stream output, CancellationToken cancel) =>
        WithConnection(connection => connection.Run(sql, format, output, cancel), cancel);

    /// <summary>chDB cannot hand over Arrow or Parquet in pieces, but it can write them to a file, and a pipe will do for one.</summary>
    public async Task StreamAsync(Sql sql, string format, Stream output, CancellationToken cancel)
    {
        using var pipe = new AnonymousPipeServerStream(PipeDirection.In);
        var into = sql with { Text = $"{sql.Text} INTO OUTFILE '/dev/fd/{pipe.GetClientHandleAsString()}' APPEND FORMAT {format}" };
        async Task WriteAsync()
        {
            using var writingEnd = pipe.ClientSafePipeHandle;
            await OffThePool(
                () =>
                {
                    using var connection = Connect();
                    connection.Run(into, "Null", Stream.Null, cancel);
                },
                cancel);
        }

        var writing = WriteAsync();
        try
        {
            await pipe.CopyToAsync(output, cancel);
        }
        finally
        {
            // With no reader left, the statement fails and lets go of its thread.
            pipe.SafePipeHandle.Dispose();
            await writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await writing;
    }

    public Task InsertAsync(string table, ReadOnlyMemory<byte> arrowStream, CancellationToken cancel) =>
        WithConnection(connection => connection.Insert(table, arrowStream.Span), cancel);

    public Task RunReadOnlyAsync(string sql, string format, Stream output, CancellationToken cancel) => OffThePool(
        () =>
        {
            using var connection = Connect();
            connection.RequireOneReadingStatement(sql);
            connection.Run(new Sql("SET readonly = 1"));
            connection.Run(new Sql(sql), format, output, cancel);
        },
        cancel);

    public void Dispose()
    {
        // Exiting under a statement that is still running would crash the process.
        _running.Signal();
        _running.Wait();
        while (_idle.TryTake(out var connection)) connection.Dispose();
        _heldOpen.Dispose();
        _folder.Dispose();
    }

    /// <summary>The calls block, sometimes for seconds, and must not starve the thread pool.</summary>
    private Task OffThePool(Action call, CancellationToken cancel) => Task.Factory.StartNew(
        () =>
        {
            if (!_running.TryAddCount()) throw new OperationCanceledException("The store has been closed.");
            try
            {
                call();
            }
            finally
            {
                _running.Signal();
            }
        },
        cancel,
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
        TaskScheduler.Default);

    private Task WithConnection(Action<ChdbConnection> use, CancellationToken cancel) => OffThePool(
        () =>
        {
            var connection = _idle.TryTake(out var idle) ? idle : Connect();
            try
            {
                use(connection);
            }
            finally
            {
                _idle.Add(connection);
            }
        },
        cancel);

    private ChdbConnection Connect()
    {
        var connection = new ChdbConnection(_folder.Path);
        connection.Run(new Sql($"USE {ClickHouseSettings.DefaultDatabase}"));
        return connection;
    }
}
