using System.Runtime.CompilerServices;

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

    /// <summary>31.0, as data frames write a counter that some rows lack.</summary>
    public static bool TryParseWholeWithPoint(ReadOnlySpan<byte> text, out long number) =>
        TryParseWhole(text.TrimEnd((byte)'0') is [.. var whole, (byte)'.'] ? whole : [], out number);
}
