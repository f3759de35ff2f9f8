using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Telemetry.Formats.Timestamps;

/// <summary>Reads the date and time groups of a pattern-described log.</summary>
internal static partial class PatternTime
{
    public static bool IsFormat(string format)
    {
        try
        {
            return DateTimeOffset.UnixEpoch.ToString(ToDotNet(format), CultureInfo.InvariantCulture) != format;
        }
        catch (FormatException)
        {
            return false;
        }
    }

    /// <param name="format">Describes the time alone, or the date, a space and the time.</param>
    /// <param name="timeOfDay">Set when the time carries no date of its own: the part of the result that is not the date's.</param>
    public static TimeKind Parse(string date, string time, string? format, out long instant, out long? timeOfDay)
    {
        (instant, timeOfDay) = (0, null);
        var kind = format is null
            ? ParseIso(time, out instant, out var dated)
            : ParseFormatted(date, time, ToDotNet(format), out instant, out dated);
        if (kind == TimeKind.Invalid) return kind;
        if (dated)
        {
            if (format is not null && date.Length > 0) timeOfDay = instant % Times.Day;
            return kind;
        }

        ReadOnlySpan<byte> text = Encoding.UTF8.GetBytes(date);
        if (!TimeParser.TryParseDate(ref text, out var midnight) || !text.IsEmpty) return TimeKind.Invalid;
        (timeOfDay, instant) = (instant, instant + midnight);
        return kind;
    }

    private static TimeKind ParseIso(string time, out long instant, out bool dated)
    {
        var text = Encoding.UTF8.GetBytes(time);
        var kind = TimeParser.ParseTimeOfDay(text, out instant);
        dated = kind == TimeKind.Invalid;
        return dated ? default(TimeParser).Parse(text, out instant) : kind;
    }

    private static TimeKind ParseFormatted(string date, string time, string format, out long instant, out bool dated)
    {
        const DateTimeStyles Styles =
            DateTimeStyles.AllowWhiteSpaces | DateTimeStyles.NoCurrentDateDefault | DateTimeStyles.AdjustToUniversal;
        var letters = Literals().Replace(format, "");
        dated = letters.Contains('y');
        instant = 0;

        // With a day but no year, .NET would assume this year.
        if (!dated && letters.AsSpan().ContainsAny("dM")) return TimeKind.Invalid;
        if (!DateTime.TryParseExact(dated ? $"{date} {time}" : time, format, CultureInfo.InvariantCulture, Styles, out var parsed))
            return TimeKind.Invalid;
        instant = (parsed.Ticks - (dated ? DateTime.UnixEpoch.Ticks : 0)) / TimeSpan.TicksPerMillisecond;
        return parsed.Kind == DateTimeKind.Utc ? TimeKind.Utc : TimeKind.Local;
    }

    /// <summary>Formats may also be written as for strftime.</summary>
    private static string ToDotNet(string format) => !format.Contains('%') ? format : Strftime().Replace(format, match => match.Value switch
    {
        "%Y" => "yyyy",
        "%y" => "yy",
        "%m" => "MM",
        "%b" => "MMM",
        "%d" => "dd",
        "%H" => "HH",
        "%I" => "hh",
        "%M" => "mm",
        "%S" => "ss",
        "%f" => "FFFFFFF",
        "%p" => "tt",
        "%z" => "K",
        ['%', _] => throw new FormatException(),
        var letter => $"\\{letter}",
    });

    [GeneratedRegex("%.|[A-Za-z]")]
    private static partial Regex Strftime();

    [GeneratedRegex("""\\.|'[^']*'|"[^"]*" """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Literals();
}
