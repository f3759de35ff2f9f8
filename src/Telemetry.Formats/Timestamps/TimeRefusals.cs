namespace Telemetry.Formats.Timestamps;

/// <summary>Why a time was rejected. The wording lives here, off the hot path.</summary>
internal static class TimeRefusals
{
    public static string Time(ReadOnlySpan<byte> text) => text.IsEmpty
        ? "time is missing"
        : $"time {TextFile.Quote(text)} is neither ISO 8601 (2026-03-02T12:01:00.000Z) nor Unix milliseconds";

    public static string SpelledTime(ReadOnlySpan<byte> text, DateOrder? order) => text.IsEmpty ? Time(text)
        : order is { } known ? $"time {TextFile.Quote(text)} is not a date in the order {known.Word()}"
        : text is [_, _, _, _, _, (byte)'.', ..] && Numbers.TryParseWhole(text[..5], out _)
            ? $"time {TextFile.Quote(text)} looks like a spreadsheet's count of days; format the column as a date and time"
        : $"{Time(text)}, nor a date with a time of day";

    public static string DayOrMonth(ReadOnlySpan<byte> text) =>
        $"time {TextFile.Quote(text)} may have its month or its day first; give --date-order mdy or --date-order dmy";

    public static string TimeRange(ReadOnlySpan<byte> text) => $"time {TextFile.Quote(text)} is not between 1970 and 2199";

    public static string SkippedTime(ReadOnlySpan<byte> text, string zone) =>
        $"time {TextFile.Quote(text)} never occurred in {zone}, where clocks went forward; write times with their offset";
}
