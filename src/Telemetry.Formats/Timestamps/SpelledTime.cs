using System.Text;

namespace Telemetry.Formats.Timestamps;

/// <summary>A date and time as people and spreadsheets write them, such as 3/2/2026 1:05:00 PM or 02-Mar-26 13:05 CST.</summary>
internal struct SpelledTime
{
    private static readonly string[] Months =
        ["january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"];

    private static readonly string[] Weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
    private static readonly string[] Fillers = ["t", "at", "st", "nd", "rd", "th"];

    private static readonly (string Name, int Hours)[] Zones =
    [
        ("z", 0), ("utc", 0), ("gmt", 0),
        ("est", -5), ("edt", -4), ("cst", -6), ("cdt", -5), ("mst", -7), ("mdt", -6), ("pst", -8), ("pdt", -7),
    ];

    private Part _first, _second, _third;
    private int _parts;
    private int _hour;
    private long? _pastHour;
    private long? _offset;
    private bool _twelveHour;

    public bool HasSeconds { get; private set; }

    public bool HasDots { get; private set; }

    public readonly TimeKind Kind => _offset is null ? TimeKind.Local : TimeKind.Utc;

    /// <summary>The date is all numbers, and does not begin with a year of four digits.</summary>
    public readonly bool NeedsOrder => !_first.IsMonth && !_second.IsMonth && _first.Digits != 4;

    public readonly bool HasShortYear => NeedsOrder && _third.Digits == 2;

    public static SpelledTime? Parse(ReadOnlySpan<byte> text)
    {
        var time = default(SpelledTime);
        while (!text.IsEmpty)
        {
            var read = char.IsAsciiDigit((char)text[0]) ? time.ReadNumber(ref text)
                : char.IsAsciiLetter((char)text[0]) ? time.ReadWord(ref text)
                : time.ReadMark(ref text);
            if (!read) return null;
        }

        return time is { _parts: 3, _pastHour: not null } ? time : null;
    }

    /// <summary>The instant, or for a local time what it would be in UTC. Null if there is no such date.</summary>
    public readonly long? In(DateOrder order)
    {
        var (year, month, day) = _first.Digits == 4 || (order == DateOrder.Ymd && !_first.IsMonth && _third.Digits <= 2)
            ? (_first, _second, _third)
            : _first.IsMonth || (NeedsOrder && order == DateOrder.Mdy) ? (_third, _first, _second)
            : (_third, _second, _first);
        if (year.Digits is not (2 or 4) || day.Digits is not (1 or 2) || (NeedsOrder && order == DateOrder.Ymd && year.Digits == 4))
            return null;

        var fullYear = year.Digits == 4 ? year.Number : year.Number + (year.Number < 70 ? 2000 : 1900);
        return TimeParser.Midnight(fullYear, month.Number, day.Number) + (_hour * Times.Hour) + _pastHour - (_offset ?? 0);
    }

    private static int Digits(ref ReadOnlySpan<byte> text, out int number)
    {
        var count = 0;
        for (number = 0; count < text.Length && char.IsAsciiDigit((char)text[count]); count++)
        {
            if (count < 9) number = (number * 10) + (text[count] - '0');
        }

        text = text[count..];
        return count;
    }

    private static bool Sixtieths(ref ReadOnlySpan<byte> text, out int number)
    {
        text = text[1..];
        return Digits(ref text, out number) == 2 && number < 60;
    }

    /// <summary>From 1, by the whole name or its first three letters or more; 0 for none.</summary>
    private static int Find(string[] names, ReadOnlySpan<byte> word)
    {
        for (var index = 0; index < names.Length; index++)
        {
            var name = names[index].AsSpan();
            if (Ascii.EqualsIgnoreCase(word, name[..Math.Min(name.Length, Math.Max(3, word.Length))])) return index + 1;
        }

        return 0;
    }

    private bool ReadNumber(ref ReadOnlySpan<byte> text)
    {
        var digits = Digits(ref text, out var number);
        if (digits <= 2 && text is [(byte)':', ..]) return ReadClock(number, ref text);
        return digits == 8
            ? Add(new Part(number / 10_000, 4)) && Add(new Part(number / 100 % 100, 2)) && Add(new Part(number % 100, 2))
            : digits is 1 or 2 or 4 && Add(new Part(number, digits));
    }

    private bool ReadClock(int hour, ref ReadOnlySpan<byte> text)
    {
        if (_pastHour is not null || hour > 23 || !Sixtieths(ref text, out var minute)) return false;
        (_hour, _pastHour) = (hour, minute * Times.Minute);
        if (text is not [(byte)':', ..]) return true;
        if (!Sixtieths(ref text, out var second)) return false;
        (HasSeconds, _pastHour) = (true, _pastHour + (second * Times.Second));
        if (text is not [(byte)'.' or (byte)',' or (byte)':', >= (byte)'0' and <= (byte)'9', ..]) return true;

        // After a colon, two digits could be hundredths or frames.
        var afterColon = text[0] == ':';
        text = text[1..];
        var digits = Math.Min(Digits(ref text, out var fraction), 9);
        _pastHour += fraction * 1000L / (long)Math.Pow(10, digits);
        return !afterColon || digits == 3;
    }

    private bool ReadWord(ref ReadOnlySpan<byte> text)
    {
        var length = 0;
        while (length < text.Length && char.IsAsciiLetter((char)text[length])) length++;
        var dotted = text is [_, (byte)'.', (byte)'m' or (byte)'M', (byte)'.', ..];
        var word = text[..length];
        text = text[(dotted ? 4 : length)..];

        if ((dotted || word is [_, (byte)'m' or (byte)'M']) && (word[0] | 0x20) is 'a' or 'p')
        {
            if (_pastHour is null || _twelveHour || _hour is < 1 or > 12) return false;
            (_twelveHour, _hour) = (true, (_hour % 12) + ((word[0] | 0x20) == 'p' ? 12 : 0));
            return true;
        }

        foreach (var (name, hours) in Zones)
        {
            if (!Ascii.EqualsIgnoreCase(word, name)) continue;
            if (_pastHour is null || _offset is not null) return false;
            _offset = hours * Times.Hour;
            return true;
        }

        return Find(Months, word) is > 0 and var month ? Add(new Part(month, 0)) : Find(Weekdays, word) > 0 || Find(Fillers, word) > 0;
    }

    private bool ReadMark(ref ReadOnlySpan<byte> text)
    {
        if (text[0] is (byte)'+' or (byte)'-' && _parts == 3 && _pastHour is not null) return ReadOffset(ref text);

        // Newer software puts a narrow no-break space before AM and PM.
        var length = " -/.,_:"u8.Contains(text[0]) ? 1 : text.StartsWith("\u00A0"u8) ? 2 : text.StartsWith("\u202F"u8) ? 3 : 0;
        HasDots |= text[0] == '.' && _parts == 1;
        text = text[length..];
        return length > 0 && !text.IsEmpty;
    }

    private bool ReadOffset(ref ReadOnlySpan<byte> text)
    {
        var (sign, minutes) = (text[0] == '-' ? -1 : 1, 0);
        text = text[1..];
        var digits = Digits(ref text, out var hours);
        if (digits == 4) (hours, minutes) = Math.DivRem(hours, 100);
        else if (text is [(byte)':', ..] && !Sixtieths(ref text, out minutes)) return false;
        if (_offset is not (null or 0)) return false;
        _offset = sign * ((hours * Times.Hour) + (minutes * Times.Minute));
        return digits is 1 or 2 or 4 && hours <= 18 && minutes < 60 && text.IsEmpty;
    }

    private bool Add(Part part)
    {
        if (_parts == 0) _first = part;
        else if (_parts == 1) _second = part;
        else _third = part;
        return ++_parts <= 3;
    }

    /// <param name="Digits">0 for a month's name.</param>
    private readonly record struct Part(int Number, int Digits)
    {
        public bool IsMonth => Digits == 0;
    }
}
