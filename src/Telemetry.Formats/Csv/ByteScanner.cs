using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Telemetry.Formats.Csv;

internal enum VectorWidth { Scalar, Bits128, Bits256, Bits512 }

/// <summary>Finds CSV's separators, quotes and newlines, 64 bytes at a time.</summary>
internal readonly struct ByteScanner(byte separator, VectorWidth width)
{
    public const int Block = 64;

    public static VectorWidth Widest =>
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : Vector128.IsHardwareAccelerated ? VectorWidth.Bits128
        : VectorWidth.Scalar;

    /// <summary>A bit for each of the first 64 bytes, set where it is one of the three.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Scan(ReadOnlySpan<byte> text) => text.Length < Block ? ScanShort(text) : ScanBlock(text);

    /// <summary>A record with one event in it is all tail.</summary>
    private ulong ScanShort(ReadOnlySpan<byte> text)
    {
        Span<byte> block = stackalloc byte[Block];
        text.CopyTo(block);
        return ScanBlock(block) & ((1UL << text.Length) - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong ScanBlock(ReadOnlySpan<byte> text) => width switch
    {
        VectorWidth.Bits512 => Scan(Vector512.Create(text)),
        VectorWidth.Bits256 => Scan(Vector256.Create(text)) | (Scan(Vector256.Create(text[32..])) << 32),
        VectorWidth.Bits128 => Scan(Vector128.Create(text)) | (Scan(Vector128.Create(text[16..])) << 16)
            | (Scan(Vector128.Create(text[32..])) << 32) | (Scan(Vector128.Create(text[48..])) << 48),
        _ => ScanBytes(text[..Block]),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Scan(Vector512<byte> bytes) => (Vector512.Equals(bytes, Vector512.Create(separator))
        | Vector512.Equals(bytes, Vector512.Create((byte)'\n')) | Vector512.Equals(bytes, Vector512.Create((byte)'"')))
            .ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Scan(Vector256<byte> bytes) => (Vector256.Equals(bytes, Vector256.Create(separator))
        | Vector256.Equals(bytes, Vector256.Create((byte)'\n')) | Vector256.Equals(bytes, Vector256.Create((byte)'"')))
            .ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Scan(Vector128<byte> bytes) => (Vector128.Equals(bytes, Vector128.Create(separator))
        | Vector128.Equals(bytes, Vector128.Create((byte)'\n')) | Vector128.Equals(bytes, Vector128.Create((byte)'"')))
            .ExtractMostSignificantBits();

    private ulong ScanBytes(ReadOnlySpan<byte> text)
    {
        var found = 0UL;
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] == separator || text[at] is (byte)'\n' or (byte)'"') found |= 1UL << at;
        }

        return found;
    }
}
