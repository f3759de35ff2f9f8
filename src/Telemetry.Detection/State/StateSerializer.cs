using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Telemetry.Detection.State;

/// <summary>
/// Saves or restores state. Each class names its fields once, for both directions, so the two cannot drift apart. The bytes are
/// raw memory, good only for the same build and territory.
/// </summary>
internal sealed class StateSerializer
{
    private readonly NameTable _names;
    private readonly IBufferWriter<byte>? _saved;
    private ReadOnlyMemory<byte> _unread;

    public StateSerializer(NameTable names, IBufferWriter<byte> saveTo) => (_names, _saved) = (names, saveTo);

    public StateSerializer(NameTable names, ReadOnlyMemory<byte> restoreFrom) => (_names, _unread) = (names, restoreFrom);

    public bool Restoring => _saved is null;

    /// <summary>For anything that holds no reference and no name id.</summary>
    public StateSerializer Field<T>(ref T field) => Items(new Span<T>(ref field));

    public StateSerializer Items<T>(Span<T> items)
    {
        if (RuntimeHelpers.IsReferenceOrContainsReferences<T>()) throw new NotSupportedException($"{typeof(T)} holds a reference.");
        var bytes =
            MemoryMarshal.CreateSpan(ref Unsafe.As<T, byte>(ref MemoryMarshal.GetReference(items)), items.Length * Unsafe.SizeOf<T>());
        if (_saved is not null)
        {
            _saved.Write(bytes);
            return this;
        }

        _unread.Span[..bytes.Length].CopyTo(bytes);
        _unread = _unread[bytes.Length..];
        return this;
    }

    public StateSerializer List<T>(List<T> list)
    {
        CollectionsMarshal.SetCount(list, Exchange(list.Count));
        return Items(CollectionsMarshal.AsSpan(list));
    }

    /// <summary>Saves the value and gives it back, or ignores it and gives the saved one.</summary>
    public T Exchange<T>(T value) where T : struct
    {
        Field(ref value);
        return value;
    }

    public T[] Exchange<T>(T[] items)
    {
        var length = Exchange(items.Length);
        if (Restoring) items = new T[length];
        Items(items.AsSpan());
        return items;
    }

    /// <summary>Ids differ from one process to the next, so names are kept as text.</summary>
    public StateSerializer Name(ref int id)
    {
        var length = Exchange(_names.Bytes(id).Length);
        if (_saved is not null)
        {
            _saved.Write(_names.Bytes(id));
            return this;
        }

        id = _names.Intern(Encoding.UTF8.GetString(_unread.Span[..length]));
        _unread = _unread[length..];
        return this;
    }

    public StateSerializer Reading(ref Value value)
    {
        var word = value.IsWord ? value.Word : NameTable.Empty;
        if (!Exchange(value.IsWord)) return Field(ref value);
        Name(ref word);
        value = Value.FromWord(word);
        return this;
    }

    public StateSerializer Event(ref Event kept) =>
        Field(ref kept.Time).Field(ref kept.Seq).Name(ref kept.Unit).Name(ref kept.Point).Reading(ref kept.Value);
}
