using System.Text;
using Telemetry.Formats.Archives;
using Telemetry.Formats.Csv;
using Telemetry.Formats.Events;
using Telemetry.Formats.Timestamps;

namespace Telemetry.Formats.Logs;

/// <summary>A file, and how to read it.</summary>
/// <param name="Header">Its headings, by which files from one source are known.</param>
internal sealed record Log(LogFile File, bool CarriageReturns, Func<EventIntake, LineParser> Parser, Dialect Dialect, string Header)
{
    public void Read(EventIntake intake, Action<long>? progress = null) => File.Read(Parser(intake), CarriageReturns, progress);
}

/// <summary>Works out the format and dialect of each log of a run. A tidy one is known from its first lines alone.</summary>
internal sealed class Recognizer(Railroad railroad, ReadingOptions options, AtcsUnits atcs, IReadingLog log)
{
    private readonly List<(Log Log, DateClues Clues)> _logs = [];
    private readonly Spellings _spellings = new(railroad);

    /// <returns>Null, or why the file cannot be read.</returns>
    public string? Add(LogFile file)
    {
        var head = file.Head(out var whole);
        var carriageReturns = LogFormats.EndsLinesWithCarriageReturn(head);
        string? Take(Func<EventIntake, LineParser> parser, string header = "")
        {
            Survey(new Log(file, carriageReturns, parser, new Dialect(options), header), head, whole);
            return null;
        }

        string? TakeCsv(CsvLayout layout) => Take(intake => new CsvParser(intake, layout), string.Join('\n', layout.Headings));

        string? nearMiss = null;
        if (options.Columns is null && LogFormats.FindCsvHeader(head, out nearMiss) is { } plain) return TakeCsv(plain);
        if (AtcsParser.Recognizes(head))
        {
            file.Read(new AtcsParser(Unheard(), atcs.Survey), carriageReturns);
            return Take(intake => new AtcsParser(intake, frame => atcs.Report(frame, intake)));
        }

        if (!LogFormats.HasJsonEvents(head) && PatternParser.For(file.FileName, railroad) is [_, ..] patterns)
        {
            // Only the end of a file that is dated by its name shows whether it began the evening before.
            var survey = new PatternParser(Unheard(), patterns, beginsTheEveningBefore: false);
            if (patterns.Exists(pattern => pattern.File.Groups["date"].Success)) file.Read(survey, carriageReturns);
            return Take(intake => new PatternParser(intake, patterns, survey.Midnights.BeginsTheEveningBefore));
        }

        if (LogFormats.HasJsonEvents(head) || (LogFormats.HasJsonObjects(head) && !LogSet.IsNeverALog(file.FileName)))
            return Take(intake => new JsonLinesParser(intake));
        if (!LogSet.IsNeverALog(file.FileName) && LogFormats.FindLooseHeader(head, options, ref nearMiss) is { } loose)
        {
            if (loose.HasUnit) return TakeCsv(loose);
            return UnitOf(file, head, loose) is { } unit
                ? TakeCsv(loose with { Unit = Encoding.UTF8.GetBytes(unit) })
                : "its header has no 'unit' column; give --unit NAME for the whole file, or --column unit=HEADING";
        }

        if (!Text.Trim(head).IsEmpty || !whole) return LogFormats.WhyUnreadable(head, nearMiss);
        log.Warn($"{file.Name}: the file is empty.");
        return null;
    }

    /// <summary>Once every file has been seen, as one may show how another's dates are written.</summary>
    public List<Log> Finish()
    {
        var alike = _logs.ToLookup(entry => entry.Log.Header, entry => (entry.Log.File.Name, entry.Clues.Shown));
        return _logs.ConvertAll(entry => entry.Log with
        {
            Dialect = entry.Log.Dialect with
            {
                DateOrder = entry.Clues.Settle(entry.Log.File.Name, options.DateOrder, alike[entry.Log.Header], log),
                Reread = intake => entry.Log.Read(intake),
            },
        });
    }

    private EventIntake Unheard() => EventIntake.ForSurvey(railroad, timeZone: null);

    private string? UnitOf(LogFile file, byte[] head, CsvLayout layout)
    {
        if (options.Unit is not null) return options.Unit;
        var titles = LogFormats.FirstLines(head).Take((int)layout.HeaderLine - 1).Select(line => CodePages.Decode(line));
        if (UnitOfFile.Find(file.FileName, titles, railroad) is not var (unit, source)) return null;
        log.Warn($"{file.Name}: no column names the unit, so it is taken from {source} to be {TextFile.Quote(unit)}. If not, give --unit.");
        return unit;
    }

    /// <summary>Reads the first lines, and the whole file only if they leave its dates or its names in doubt.</summary>
    private void Survey(Log found, byte[] head, bool whole)
    {
        var clues = new DateClues();
        Dictionary<Point, Point> Look(Action<EventIntake> read) => _spellings.For(Census.Take(railroad, intake =>
        {
            intake.Begin(found.File.Name, found.Dialect with { Clues = clues });
            read(intake);
        }));

        var lines = new MemoryStream(head, 0, whole ? head.Length : head.AsSpan().LastIndexOfAny("\r\n"u8) + 1);
        var spellings = Look(intake => found.Parser(intake).Read(lines, found.CarriageReturns));
        if (!whole && (spellings.Count > 0 || (clues.NeedOrder && options.DateOrder is null)))
            spellings = Look(intake => found.Read(intake));
        if (spellings.Count > 0)
        {
            var (from, to) = spellings.MinBy(entry => $"{entry.Key.Unit}/{entry.Key.Name}", StringComparer.Ordinal);
            log.Warn($"{found.File.Name}: the territory's spelling is used for {Words.Counted(spellings.Count, "point")}, "
                + $"such as {to.Unit}/{to.Name} for {from.Unit}/{from.Name}.");
            found = found with { Dialect = found.Dialect with { Spellings = spellings } };
        }

        _logs.Add((found, clues));
    }
}
