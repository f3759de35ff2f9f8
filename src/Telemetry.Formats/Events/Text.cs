using System.Runtime.CompilerServices;
using System.Text;

namespace Telemetry.Formats.Events;

internal static class Text
{
    /// <summary>Drops blanks, and the no-break spaces that spreadsheets leave, from both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text) =>
        text.IsEmpty || ((sbyte)text[0] > ' ' && (sbyte)text[^1] > ' ') ? text : TrimSlowly(text);

    public static EventField? FieldNamed(ReadOnlySpan<byte> name) => name.Length switch
    {
        3 when Ascii.EqualsIgnoreCase(name, "seq"u8) => EventField.Seq,
        4 when Ascii.EqualsIgnoreCase(name, "time"u8) => EventField.Time,
        4 when Ascii.EqualsIgnoreCase(name, "unit"u8) => EventField.Unit,
        5 when Ascii.EqualsIgnoreCase(name, "point"u8) => EventField.Point,
        5 when Ascii.EqualsIgnoreCase(name, "value"u8) => EventField.Value,
        9 when Ascii.EqualsIgnoreCase(name, "territory"u8) => EventField.Territory,
        _ => null,
    };

    private static ReadOnlySpan<byte> TrimSlowly(ReadOnlySpan<byte> text)
    {
        while (true)
        {
            text = text[Ascii.Trim(text)];
            if (text.StartsWith("\u00A0"u8)) text = text[2..];
            else if (text.EndsWith("\u00A0"u8)) text = text[..^2];
            else return text;
        }
    }
}
