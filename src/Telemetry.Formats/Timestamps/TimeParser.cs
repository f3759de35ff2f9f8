using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace Telemetry.Formats.Timestamps;

internal enum TimeKind { Invalid, Utc, Local }

/// <summary>Reads ISO 8601 times and Unix milliseconds from UTF-8. Digits past the millisecond are dropped.</summary>
internal struct TimeParser
{
    private const int DaysBefore1970 = 719_162;

    // "2026-03-02T12:01" is sixteen bytes, and seldom differs from the line before.
    private Vector128<byte> _minuteText;
    private long _minute;

    /// <param name="time">For a local time, what it would be if its zone were UTC.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TimeKind Parse(ReadOnlySpan<byte> text, out long time)
    {
        if (text.Length == 24 && _minute != 0 && Vector128.Create(text) == _minuteText && text[16] == ':' && text[19] == '.'
            && text[23] == 'Z')
        {
            uint tens = text[17] - 48u, ones = text[18] - 48u, tenths = text[20] - 48u, hundredths = text[21] - 48u, last = text[22] - 48u;
            time = _minute + (tens * 10_000) + (ones * 1000) + (tenths * 100) + (hundredths * 10) + last;
            if (tens < 6 && ones < 10 && tenths < 10 && hundredths < 10 && last < 10) return TimeKind.Utc;
        }

        return ParseInFull(text, out time);
    }

    /// <summary>For a time that someone typed: it may be a date alone, and is UTC unless it says otherwise.</summary>
    public static long? ParseUtc(string text)
    {
        var utf8 = Encoding.UTF8.GetBytes(text is { Length: 10 } and [_, _, _, _, '-', ..] ? $"{text}T00:00" : text);
        return default(TimeParser).Parse(utf8, out var time) != TimeKind.Invalid && (ulong)time < Times.End ? time : null;
    }

    public static bool TryParseDate(ref ReadOnlySpan<byte> text, out long midnight)
    {
        midnight = 0;
        if (!Digits(ref text, 4, out var year)) return false;
        var separator = text is [(byte)'-' or (byte)'/', ..] ? (char)text[0] : default;
        if ((separator != default && !Skip(ref text, separator)) || !Digits(ref text, 2, out var month)) return false;
        if ((separator != default && !Skip(ref text, separator)) || !Digits(ref text, 2, out var day)) return false;
        if (Midnight(year, month, day) is not { } known) return false;
        midnight = known;
        return true;
    }

    public static long? Midnight(int year, int month, int day) =>
        year < 1 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month)
            ? null
            : (new DateOnly(year, month, day).DayNumber - DaysBefore1970) * Times.Day;

    /// <summary>Reads a time of day and any offset, to the end of the text.</summary>
    public static TimeKind ParseTimeOfDay(ReadOnlySpan<byte> text, out long time)
    {
        time = 0;
        if (!Digits(ref text, text is [_, (byte)':', ..] ? 1 : 2, out var hour) || hour > 23) return TimeKind.Invalid;
        var colons = Skip(ref text, ':');
        if (!Digits(ref text, 2, out var minute) || minute > 59) return TimeKind.Invalid;
        time = (hour * Times.Hour) + (minute * Times.Minute);

        if (colons ? Skip(ref text, ':') : text is [>= (byte)'0' and <= (byte)'9', ..])
        {
            if (!Digits(ref text, 2, out var second) || second > 59) return TimeKind.Invalid;
            time += second * Times.Second;
            if (Skip(ref text, '.') || Skip(ref text, ','))
            {
                if (text is not [>= (byte)'0' and <= (byte)'9', ..]) return TimeKind.Invalid;
                for (var scale = 100; Digits(ref text, 1, out var digit); scale /= 10) time += digit * scale;
            }
        }

        if (text.IsEmpty) return TimeKind.Local;
        Skip(ref text, ' ');
        if (text is [(byte)'Z' or (byte)'z'] || text.SequenceEqual("UTC"u8)) return TimeKind.Utc;
        var sign = Skip(ref text, '+') ? 1 : Skip(ref text, '-') ? -1 : 0;
        var offsetMinutes = 0;
        if (sign == 0 || !Digits(ref text, 2, out var offsetHours) || offsetHours > 18) return TimeKind.Invalid;
        if ((Skip(ref text, ':') || !text.IsEmpty) && (!Digits(ref text, 2, out offsetMinutes) || offsetMinutes > 59))
            return TimeKind.Invalid;
        time -= sign * ((offsetHours * Times.Hour) + (offsetMinutes * Times.Minute));
        return text.IsEmpty ? TimeKind.Utc : TimeKind.Invalid;
    }

    private TimeKind ParseInFull(ReadOnlySpan<byte> text, out long time)
    {
        if (Numbers.TryParseWhole(text, out time)) return TimeKind.Utc;
        var rest = text;
        if (!TryParseDate(ref rest, out var midnight) || rest is not [(byte)'T' or (byte)'t' or (byte)' ', ..]) return TimeKind.Invalid;
        var kind = ParseTimeOfDay(rest[1..], out time);
        time += midnight;
        if (kind == TimeKind.Utc && time > 0 && text is { Length: 24 } and [.., (byte)'.', _, _, _, (byte)'Z'] && text[13] == ':'
            && text[16] == ':')
        {
            (_minuteText, _minute) = (Vector128.Create(text), time - (time % Times.Minute));
        }

        return kind;
    }

    private static bool Skip(ref ReadOnlySpan<byte> text, char expected)
    {
        if (text.IsEmpty || text[0] != expected) return false;
        text = text[1..];
        return true;
    }

    private static bool Digits(ref ReadOnlySpan<byte> text, int count, out int number)
    {
        number = 0;
        if (text.Length < count || !Numbers.TryParseWhole(text[..count], out var value)) return false;
        number = (int)value;
        text = text[count..];
        return true;
    }
}
