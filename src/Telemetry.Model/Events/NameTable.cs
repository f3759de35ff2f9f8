using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.Unicode;

namespace Telemetry.Model.Events;

/// <summary>Gives each name a dense id. Looking up a known name takes no lock and allocates nothing.</summary>
internal sealed class NameTable
{
    public const int Empty = 0;

    /// <summary>Answered for bytes that may not be a name; <see cref="Objection"/> says why.</summary>
    public const int Refused = -1;

    private const int InlineBytes = 16;

    private readonly Lock _adding = new();
    private Slot[] _slots = new Slot[1024];
    private (string Text, byte[] Utf8)[] _names = new (string, byte[])[256];
    private int _count = 1;

    public NameTable() => _names[Empty] = ("", []);

    public string this[int id] => Volatile.Read(ref _names)[id].Text;

    public static string Objection(ReadOnlySpan<byte> name) => Flaw(name) ?? $"is past the limit of {Limits.DistinctNames} distinct names";

    public static string? Flaw(ReadOnlySpan<byte> name) =>
        name.Length > Limits.NameBytes ? $"is longer than {Limits.NameBytes} bytes"
        : !Utf8.IsValid(name) ? "is not UTF-8; save the file as UTF-8"
        : Encoding.UTF8.GetString(name).Any(char.IsControl) ? "holds a control character"
        : null;

    public static string? Flaw(string name)
    {
        var plain = name.Length <= Limits.NameBytes;
        foreach (var letter in name) plain &= letter is >= ' ' and <= '~';
        return plain ? null : Flaw(Encoding.UTF8.GetBytes(name));
    }

    public ReadOnlySpan<byte> Bytes(int id) => Volatile.Read(ref _names)[id].Utf8;

    public int Intern(string name)
    {
        var utf8 = name.Length <= 32 ? stackalloc byte[96] : new byte[Encoding.UTF8.GetByteCount(name)];
        utf8 = utf8[..Encoding.UTF8.GetBytes(name, utf8)];
        var id = Intern(utf8);
        return id != Refused ? id : throw new SigtelException($"The name '{name}' {Objection(utf8)}.");
    }

    /// <param name="padded">The sixteen bytes from its start may all be read, whatever its length.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(ReadOnlySpan<byte> name, bool padded = false)
    {
        var id = Find(name, padded && (uint)name.Length - 1 < InlineBytes ? Slot.ForPadded(name) : Slot.For(name));
        return id != Empty ? id : Add(name);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(ReadOnlySpan<byte> name, Slot key)
    {
        var slots = Volatile.Read(ref _slots);
        for (var at = key.Hash; ; at++)
        {
            ref var slot = ref slots[at & (slots.Length - 1)];
            var id = Volatile.Read(ref slot.Id);
            if (id == Empty) return Empty;
            if (slot.Head == key.Head && slot.Tail == key.Tail && slot.Length == key.Length
                && (name.Length <= InlineBytes || name.SequenceEqual(Bytes(id))))
            {
                return id;
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Add(ReadOnlySpan<byte> name)
    {
        if (name.IsEmpty) return Empty;
        lock (_adding)
        {
            if (Find(name, Slot.For(name)) is not Empty and var known) return known;
            if (_count > Limits.DistinctNames || Flaw(name) is not null) return Refused;

            if (_count == _names.Length) Volatile.Write(ref _names, [.. _names, .. new (string, byte[])[_count]]);
            _names[_count] = (Encoding.UTF8.GetString(name), name.ToArray());
            if (_count * 4 > _slots.Length)
            {
                var larger = new Slot[_slots.Length * 2];
                for (var id = 1; id < _count; id++) Place(larger, id);
                Volatile.Write(ref _slots, larger);
            }

            Place(_slots, _count);
            return _count++;
        }
    }

    private void Place(Slot[] slots, int id)
    {
        var key = Slot.For(_names[id].Utf8);
        var at = key.Hash & (slots.Length - 1);
        while (slots[at].Id != Empty) at = (at + 1) & (slots.Length - 1);
        slots[at] = key;
        // The id goes in last: a reader that sees it sees the whole slot.
        Volatile.Write(ref slots[at].Id, id);
    }

    /// <summary>Head, tail and length identify a name of up to 16 bytes without touching its text.</summary>
    private struct Slot
    {
        public ulong Head;
        public ulong Tail;
        public int Length;
        public int Id;

        public readonly int Hash => (int)((((Head * 0x9E3779B97F4A7C15) ^ Tail ^ (Head >> 29)) * 0xD6E8FEB86659FD93) >> 34);

        /// <summary>Gives what <see cref="For"/> does, with no branch on a length that no processor can guess.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Slot ForPadded(ReadOnlySpan<byte> name)
        {
            var inName = Vector128.LessThan(Vector128<sbyte>.Indices, Vector128.Create((sbyte)name.Length)).AsByte();
            var words = (Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(name)) & inName).AsUInt64();
            return new Slot { Head = words[0], Tail = words[1], Length = name.Length };
        }

        public static Slot For(ReadOnlySpan<byte> name)
        {
            var key = new Slot { Length = name.Length };
            if (name.Length > 8)
            {
                key.Head = BinaryPrimitives.ReadUInt64LittleEndian(name);
                key.Tail = BinaryPrimitives.ReadUInt64LittleEndian(name[^8..]) >> (8 * Math.Max(0, InlineBytes - name.Length));
                for (var at = 8; at < name.Length - 8; at += 8)
                    key.Head = (key.Head * 0x9E3779B97F4A7C15) + BinaryPrimitives.ReadUInt64LittleEndian(name[at..]);
            }
            else if (name.Length >= 4)
            {
                key.Head = BinaryPrimitives.ReadUInt32LittleEndian(name)
                    | ((ulong)BinaryPrimitives.ReadUInt32LittleEndian(name[^4..]) << (8 * (name.Length - 4)));
            }
            else
            {
                for (var at = 0; at < name.Length; at++) key.Head |= (ulong)name[at] << (8 * at);
            }

            return key;
        }
    }
}
