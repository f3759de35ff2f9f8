using System.Globalization;

namespace Telemetry.Model;

/// <summary>Instants are Unix milliseconds and durations are milliseconds, everywhere.</summary>
internal static class Times
{
    public const long Second = 1000;
    public const long Minute = 60 * Second;
    public const long Hour = 60 * Minute;
    public const long Day = 24 * Hour;

    /// <summary>The first instant of 2200. Times fit in 43 bits, so one can share a sort key with an index.</summary>
    public const long End = 7_258_118_400_000;

    /// <summary>Before every event, yet safe to subtract from.</summary>
    public const long Never = -End;

    public static string Iso(long time) =>
        DateTimeOffset.FromUnixTimeMilliseconds(time).ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    public static double Seconds(long duration) => duration / 1000.0;

    /// <summary>A duration for a sentence, such as "2.4 s".</summary>
    public static string Spoken(long duration) => Seconds(duration).ToString("0.### s", CultureInfo.InvariantCulture);

    /// <summary>Reads 500ms, 180s, 2m, 1h or 7d.</summary>
    public static bool TryParseDuration(ReadOnlySpan<char> text, out long duration)
    {
        text = text.Trim();
        var number = text.TrimEnd("mshd");
        var unit = text[number.Length..] switch { "ms" => 1, "s" => Second, "m" => Minute, "h" => Hour, "d" => Day, _ => 0 };
        var valid = double.TryParse(number.TrimEnd(), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count)
            && unit > 0 && count * unit <= 3660 * Day;
        duration = valid ? (long)Math.Round(count * unit) : 0;
        return valid;
    }
}
