namespace Telemetry.Formats.Timestamps;

/// <summary>What a file's dates show about whether the day or the month comes first. Each clue is the first time that gave it.</summary>
/// <param name="needSeconds">Times with none are warned of.</param>
internal sealed class DateClues(bool needSeconds = true)
{
    private const string Remedy = "give --date-order mdy or --date-order dmy";

    private string? _monthFirst, _dayFirst, _either, _shortYear, _noSeconds;
    private bool _dots, _seconds;

    /// <summary>Some date is all numbers with no year in front, so the whole file must be seen before any of it is read.</summary>
    public bool NeedOrder { get; private set; }

    public DateOrder? Shown => (_monthFirst, _dayFirst) switch
    {
        (not null, null) => DateOrder.Mdy,
        (null, not null) => DateOrder.Dmy,
        _ => null,
    };

    public void Note(in SpelledTime time, ReadOnlySpan<byte> text)
    {
        if (time.HasSeconds) _seconds = true;
        else _noSeconds ??= TextFile.Quote(text);
        if (!time.NeedsOrder) return;

        NeedOrder = true;
        var (monthFirst, dayFirst) = (time.In(DateOrder.Mdy), time.In(DateOrder.Dmy));
        if (time.HasShortYear && dayFirst is not null && time.In(DateOrder.Ymd) is not null) _shortYear ??= TextFile.Quote(text);
        if (monthFirst == dayFirst) return;
        if (dayFirst is null) _monthFirst ??= TextFile.Quote(text);
        else if (monthFirst is null) _dayFirst ??= TextFile.Quote(text);
        else if (_either is null) (_either, _dots) = (TextFile.Quote(text), time.HasDots);
    }

    /// <param name="alike">The run's files that have the same header, and what their dates show.</param>
    /// <exception cref="SigtelException">Nothing settles it.</exception>
    public DateOrder? Settle(string file, DateOrder? given, IEnumerable<(string File, DateOrder? Shown)> alike, IReadingLog log)
    {
        if (needSeconds && !_seconds && _noSeconds is not null)
        {
            log.Warn($"{file}: times such as {_noSeconds} have no seconds, so findings cannot be trusted. "
                + "A spreadsheet drops them when it saves CSV; use the workbook or the recorder's own file.");
        }

        if (given is not null) return given;
        if (_monthFirst is not null && _dayFirst is not null)
            throw new SigtelException($"Cannot read {file}: {_monthFirst} has its month first, but {_dayFirst} its day; {Remedy}.");

        var order = Shown;
        if (_either is not null)
        {
            var others = alike.Where(other => other.Shown is not null).DistinctBy(other => other.Shown).Take(2).ToList();
            (order, var why) = order is not null ? (order, $"{_monthFirst ?? _dayFirst} in it must be")
                : others is [var other] ? (other.Shown, $"those of {other.File} must be")
                : _dots ? (DateOrder.Dmy, "dates with dots usually are")
                : throw new SigtelException($"Cannot read {file}: {_either} may have its month or its day first; {Remedy}.");
            log.Warn($"{file}: dates are read {(order == DateOrder.Mdy ? "month" : "day")} first, as {why}. If not, give --date-order.");
        }

        if (_shortYear is not null && order != DateOrder.Mdy)
            log.Warn($"{file}: {_shortYear} is read with its year last. If it comes first, give --date-order ymd.");
        return order;
    }
}
