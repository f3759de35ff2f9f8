using System.Runtime.InteropServices;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage.Live;

/// <summary>Writes the live core's rows to ClickHouse, one batch at a time.</summary>
internal sealed class RowWriter(Store store, NameTable names) : IRowWriter
{
    private const int RowsPerInsert = 200_000;
    private const int SnapshotsPerInsert = 500;

    // Its columns are large, and are used again.
    private readonly EventRows _events = new(names);

    public async Task WriteAsync(RowBatch rows, CancellationToken cancel)
    {
        _events.Clear();
        _events.Accept(CollectionsMarshal.AsSpan(rows.Events));
        await store.WriteAsync(_events, cancel);
        await WriteAsync(rows.Rejections, some => new RejectionRows().With(some), RowsPerInsert, cancel);
        await WriteAsync(rows.Findings, some => new FindingRows().With(some), RowsPerInsert, cancel);
        await WriteAsync(rows.Measurements, some => new MeasurementRows(names).With(some), RowsPerInsert, cancel);
        await WriteAsync(rows.Movements, some => new TrainMovementRows(names).With(some), RowsPerInsert, cancel);
        await WriteAsync(rows.Deliveries, some => new DeliveryRows().With(some), RowsPerInsert, cancel);
        await WriteAsync(rows.Checkpoints, some => new SnapshotRows(SnapshotRows.Checkpoints).With(some), SnapshotsPerInsert, cancel);
        await WriteAsync(rows.Heads, some => new SnapshotRows(SnapshotRows.Heads).With(some), SnapshotsPerInsert, cancel);
    }

    private async Task WriteAsync<T>(List<T> rows, Func<T[], Rows> asColumns, int perInsert, CancellationToken cancel)
    {
        foreach (var some in rows.Chunk(perInsert)) await store.WriteAsync(asColumns(some), cancel);
    }
}
