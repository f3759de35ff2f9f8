namespace Telemetry.Formats.Events;

/// <summary>Why a line was rejected. The wording lives here, off the hot path.</summary>
internal static class Refusals
{
    public static string LineTooLong { get; } = $"the line is longer than {Limits.LineBytes} bytes";

    public static string Name(string field, ReadOnlySpan<byte> text) =>
        text.IsEmpty ? $"{field} is missing" : $"{field} {TextFile.Quote(text)} {NameTable.Objection(text)}";

    public static string Seq(ReadOnlySpan<byte> text) => $"seq {TextFile.Quote(text)} is not a whole number of up to 18 digits";

    public static string Relay(string point, ReadOnlySpan<byte> text) =>
        $"value {TextFile.Quote(text)} is neither 1 nor 0, and {point} is read as a relay";

    public static string FieldCount(int found, int expected) => $"the line has {Words.Counted(found, "field")}, not {expected}";
}
