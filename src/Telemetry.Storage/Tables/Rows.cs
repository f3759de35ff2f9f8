using Apache.Arrow;
using Apache.Arrow.Ipc;

namespace Telemetry.Storage.Tables;

/// <summary>Rows for one table, gathered by column and sent as one Arrow batch. It can be cleared and filled again.</summary>
internal abstract class Rows(string table)
{
    private readonly List<(string Name, Column Column)> _columns = [];
    private byte[] _stream = [];

    public string Table { get; } = table;

    /// <summary>Naming them leaves any others to their defaults.</summary>
    public string Columns => string.Join(", ", _columns.Select(entry => $"`{entry.Name}`"));

    public int Count => _columns[0].Column.Count;

    /// <summary>Valid until the next call.</summary>
    public ReadOnlyMemory<byte> ToArrowStream()
    {
        IArrowArray[] arrays = [.. _columns.Select(entry => entry.Column.Build())];
        var schema =
            new Schema(_columns.Select((entry, index) => new Field(entry.Name, arrays[index].Data.DataType, entry.Column.Nullable)), null);
        using var batch = new RecordBatch(schema, arrays, Count);

        var size = 4096 + arrays.Sum(array => SizeOf(array.Data));
        if (_stream.Length < size) _stream = new byte[size + (size / 8)];
        using var output = new MemoryStream(_stream);
        using var writer = new ArrowStreamWriter(output, schema, leaveOpen: true);
        writer.WriteRecordBatch(batch);
        writer.WriteEnd();
        return _stream.AsMemory(0, (int)output.Position);
    }

    public void Clear() => _columns.ForEach(entry => entry.Column.Clear());

    protected T Define<T>(string name, T column) where T : Column
    {
        _columns.Add((name, column));
        return column;
    }

    /// <summary>Its buffers, with ample room for their padding and description.</summary>
    private static int SizeOf(ArrayData? data) =>
        data is null ? 0 : 1024 + data.Buffers.Sum(buffer => buffer.Length) + SizeOf(data.Dictionary);
}
