using System.Runtime.CompilerServices;
using Telemetry.Formats.Events;

namespace Telemetry.Formats.Csv;

/// <summary>A line's fields as bounds: field i lies between bounds[i] and bounds[i + 1], both left out.</summary>
internal static class CsvLine
{
    public const int BadQuotes = -1;

    /// <summary>The line ends inside a quoted field.</summary>
    public const int OpenQuote = -2;

    /// <summary>For headers and titles. Null if the line cannot be split.</summary>
    public static string[]? Cells(ReadOnlySpan<byte> line, byte separator)
    {
        Span<int> bounds = stackalloc int[Limits.Columns + 1];
        var unquoted = new byte[line.Length + 1];
        if (Split(line, separator, unquoted, bounds) is not (>= 0 and <= Limits.Columns and var count)) return null;
        var cells = new string[count];
        for (var column = 0; column < count; column++) cells[column] = CodePages.Decode(Field(unquoted, bounds, column));
        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Field(ReadOnlySpan<byte> text, ReadOnlySpan<int> bounds, int column) =>
        Text.Trim(text[(bounds[column] + 1)..bounds[column + 1]]);

    /// <summary>Splits a line that may have quotes, copying its fields without them into <paramref name="unquoted"/>.</summary>
    /// <returns>How many fields it has, which may be more than there is room for; or one of the two errors.</returns>
    public static int Split(ReadOnlySpan<byte> line, byte separator, Span<byte> unquoted, Span<int> bounds)
    {
        int count = 0, length = 0;
        bounds[0] = -1;
        while (true)
        {
            var padding = separator == '\t' ? " "u8 : " \t"u8;
            var quoted = line.TrimStart(padding).StartsWith((byte)'"');
            if (quoted && !Unquote(ref line, unquoted, ref length)) return OpenQuote;

            var end = line.IndexOf(separator);
            var plain = end < 0 ? line : line[..end];
            if (quoted && !Text.Trim(plain).IsEmpty) return BadQuotes;
            plain.CopyTo(unquoted[length..]);
            length += plain.Length;
            if (++count < bounds.Length) bounds[count] = length;
            if (end < 0) return count;
            length++;
            line = line[(end + 1)..];
        }
    }

    private static bool Unquote(ref ReadOnlySpan<byte> line, Span<byte> unquoted, ref int length)
    {
        line = line[(line.IndexOf((byte)'"') + 1)..];
        for (int quote; (quote = line.IndexOf((byte)'"')) >= 0;)
        {
            var doubled = line[(quote + 1)..].StartsWith((byte)'"');
            var piece = line[..(doubled ? quote + 1 : quote)];
            piece.CopyTo(unquoted[length..]);
            length += piece.Length;
            line = line[(piece.Length + 1)..];
            if (!doubled) return true;
        }

        return false;
    }
}
