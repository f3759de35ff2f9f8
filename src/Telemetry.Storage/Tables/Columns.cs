using System.Runtime.InteropServices;
using Apache.Arrow;
using Apache.Arrow.Types;

namespace Telemetry.Storage.Tables;

internal abstract class Column
{
    public abstract int Count { get; }

    public virtual bool Nullable => false;

    public abstract IArrowArray Build();

    public abstract void Clear();
}

/// <summary>Fixed-width values in a buffer that Arrow reads in place.</summary>
internal sealed class FixedColumn<T>(IArrowType type) : Column where T : unmanaged
{
    private byte[] _bytes = [];
    private int _length;

    public override int Count => _length / Width;

    private static unsafe int Width => sizeof(T);

    public void Add(T value)
    {
        if (_length == _bytes.Length) System.Array.Resize(ref _bytes, Math.Max(256, _length * 2));
        MemoryMarshal.Write(_bytes.AsSpan(_length), in value);
        _length += Width;
    }

    public override IArrowArray Build() =>
        ArrowArrayFactory.BuildArray(
            new ArrayData(type, Count, buffers: [ArrowBuffer.Empty, new ArrowBuffer(_bytes.AsMemory(0, _length))]));

    public override void Clear() => _length = 0;
}

/// <summary>Text with few distinct values, as an Arrow dictionary: a row costs four bytes and no string.</summary>
internal sealed class DictionaryColumn<TKey>(Func<TKey, string> text) : Column where TKey : struct, IEquatable<TKey>
{
    private readonly Dictionary<TKey, int> _indexOf = [];
    private readonly FixedColumn<int> _indices = new(Int32Type.Default);
    private (TKey Key, int Index)? _last;

    public override int Count => _indices.Count;

    public void Add(TKey key)
    {
        if (_last is not { } last || !last.Key.Equals(key))
        {
            ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(_indexOf, key, out var known);
            if (!known) index = _indexOf.Count - 1;
            _last = last = (key, index);
        }

        _indices.Add(last.Index);
    }

    public override IArrowArray Build() => new DictionaryArray(
        new DictionaryType(Int32Type.Default, StringType.Default, ordered: false),
        _indices.Build(),
        new StringArray.Builder().AppendRange(_indexOf.OrderBy(entry => entry.Value).Select(entry => text(entry.Key))).Build());

    public override void Clear()
    {
        _indexOf.Clear();
        _indices.Clear();
        _last = null;
    }
}

/// <summary>A column worked out from whole rows, for tables whose rows are few.</summary>
internal sealed class ProjectedColumn<TRow>(List<TRow> rows, bool nullable, Func<List<TRow>, IArrowArray> build) : Column
{
    public override int Count => rows.Count;

    public override bool Nullable => nullable;

    public override IArrowArray Build() => build(rows);

    public override void Clear() => rows.Clear();
}
