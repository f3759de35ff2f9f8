using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Telemetry.Formats;

internal static class Numbers
{
    /// <summary>One to eighteen digits and nothing else, which always fit a long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParseWhole(ReadOnlySpan<byte> text, out long number)
    {
        var (sum, valid) = (0L, text.Length is > 0 and <= 18);
        foreach (var letter in text)
        {
            valid &= letter - 48u < 10;
            sum = (sum * 10) + (letter - 48);
        }

        number = sum;
        return valid;
    }

    /// <param name="padded">The eight bytes from its start may all be read, whatever its length.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParseCounter(ReadOnlySpan<byte> text, bool padded, out long number) =>
        (padded && (uint)text.Length - 1 < 8 && TryParseAtOnce(text, out number))
        || TryParseWhole(text, out number) || TryParseWholeWithPoint(text, out number);

    /// <summary>31.0, as data frames write a counter that some rows lack.</summary>
    public static bool TryParseWholeWithPoint(ReadOnlySpan<byte> text, out long number) =>
        TryParseWhole(text.TrimEnd((byte)'0') is [.. var whole, (byte)'.'] ? whole : [], out number);

    /// <summary>Up to eight digits, joined in pairs, fours and eights, with no branch on how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryParseAtOnce(ReadOnlySpan<byte> text, out long number)
    {
        const ulong EachByte = 0x0101_0101_0101_0101;
        var letters = BinaryPrimitives.ReadUInt64LittleEndian(MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetReference(text), 8));
        var digits = (letters ^ ('0' * EachByte)) << (8 * (8 - text.Length));
        var pairs = ((digits * 10) + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
        var fours = ((pairs * 100) + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        number = (uint)((fours * 10_000) + (fours >> 32));
        return ((digits | (digits + (6 * EachByte))) & (0xF0 * EachByte)) == 0;
    }
}
