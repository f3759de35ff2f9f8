namespace Telemetry.Formats;

/// <summary>The logs of one run, each with its format worked out. They can be read any number of times, always alike.</summary>
internal sealed class LogSet : IDisposable
{
    private readonly List<LogFile> _files = [];
    private readonly List<(LogFile File, bool CarriageReturns, Func<EventIntake, LineParser> Parser)> _readable = [];
    private readonly Railroad _railroad;
    private readonly AtcsUnits _atcs;

    private LogSet(Railroad railroad) => (_railroad, _atcs) = (railroad, new AtcsUnits(railroad));

    public long Length => _readable.Sum(log => log.File.Length);

    /// <summary>Opens files, folders and "-". They go in order of name, so the order in which they were given changes nothing.</summary>
    public static LogSet Open(IEnumerable<string> paths, Func<Stream> standardInput, Railroad railroad, IReadingLog log)
    {
        var set = new LogSet(railroad);
        try
        {
            var named = paths.SelectMany(path => Expand(path).Select(file => (Path: file, InFolder: file != path)));
            foreach (var (path, inFolder) in named.OrderBy(entry => entry.Path, StringComparer.Ordinal).DistinctBy(entry => entry.Path))
            {
                set._files.Add(path == "-" ? LogFile.FromStream("(standard input)", standardInput()) : LogFile.Open(path));
                if (set.Recognize(set._files[^1], log) is not { } why) continue;

                // A folder may also hold notes and territories. Whatever else it holds might be a log, and must not go unnoticed.
                if (!inFolder || !IsNeverALog(path)) throw new SigtelException($"Cannot read {set._files[^1].Name}: {why}.");
                log.Warn($"{path}: skipped, as it is not a log.");
            }

            set._atcs.ApplySeqWraps(railroad);
            return set;
        }
        catch
        {
            set.Dispose();
            throw;
        }
    }

    /// <summary>Reads everything once, to learn which units and tracks there are.</summary>
    public Railroad AssumeTerritories(Action<long>? progress)
    {
        var names = new NameTable();
        var assumed = new AssumedTerritories(names);
        Read(new EventIntake(names, _railroad, timeZone: null, assumed, QuietLog.Instance), progress);
        var railroad = assumed.Build();
        _atcs.ApplySeqWraps(railroad);
        return railroad;
    }

    /// <param name="progress">Given how many bytes of all the files are read.</param>
    public void Read(EventIntake intake, Action<long>? progress = null)
    {
        var done = 0L;
        foreach (var (file, carriageReturns, parser) in _readable)
        {
            intake.Begin(file.Name);
            file.Read(parser(intake), carriageReturns, bytes => progress?.Invoke(done + bytes));
            done += file.Length;
        }

        intake.Flush();
    }

    public void Dispose() => _files.ForEach(file => file.Dispose());

    private static bool IsNeverALog(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML" or ".MD" or ".JSON" or ".PDF";

    private static List<string> Expand(string path) => !Directory.Exists(path) ? [path]
        : TextFile.Under(path).ToList() is [_, ..] files ? files
        : throw new SigtelException($"The folder {path} holds no files.");

    /// <returns>Null, or why the file cannot be read.</returns>
    private string? Recognize(LogFile file, IReadingLog log)
    {
        var head = file.Head();
        var carriageReturns = LogFormats.EndsLinesWithCarriageReturn(head);
        Func<EventIntake, LineParser>? parser = null;
        if (LogFormats.FindCsvHeader(head, out var nearMiss) is { } layout)
        {
            parser = intake => new CsvParser(intake, layout);
        }
        else if (AtcsParser.Recognizes(head))
        {
            file.Read(new AtcsParser(Survey(), _atcs.Survey), carriageReturns);
            parser = intake => new AtcsParser(intake, frame => _atcs.Report(frame, intake));
        }
        else if (!LogFormats.HasJsonEvents(head) && PatternParser.For(file.Name, _railroad) is [_, ..] patterns)
        {
            var survey = new PatternParser(Survey(), patterns, beginsTheEveningBefore: false);
            file.Read(survey, carriageReturns);
            if (survey.Matched == 0) log.Warn($"{file.Name}: not one line matches the territory's pattern for it.");
            parser = intake => new PatternParser(intake, patterns, survey.Midnights.BeginsTheEveningBefore);
        }
        else if (LogFormats.HasJsonEvents(head) || (LogFormats.HasJsonObjects(head) && !IsNeverALog(file.Name)))
        {
            parser = intake => new JsonLinesParser(intake);
        }
        else if (!Text.Trim(head).IsEmpty || file.Length > 2 * head.Length + 4)
        {
            return LogFormats.WhyUnreadable(head, nearMiss);
        }

        if (parser is null) log.Warn($"{file.Name}: the file is empty.");
        else _readable.Add((file, carriageReturns, parser));
        return null;
    }

    private EventIntake Survey()
    {
        var names = new NameTable();
        return new EventIntake(names, _railroad, timeZone: null, new AssumedTerritories(names), QuietLog.Instance);
    }
}
