using Telemetry.Formats.Archives;
using Telemetry.Formats.Events;
using Telemetry.Formats.Territories;

namespace Telemetry.Formats.Logs;

/// <summary>The logs of one run, each with its format worked out. They can be read any number of times, always alike.</summary>
internal sealed class LogSet : IDisposable
{
    private readonly Spool _spool = new();
    private readonly Railroad _railroad;
    private List<Log> _logs = [];

    private LogSet(Railroad railroad) => (_railroad, CodeLine) = (railroad, new AtcsUnits(railroad));

    public long Length => _logs.Sum(log => log.File.Length);

    public AtcsUnits CodeLine { get; }

    /// <summary>Opens files, folders and "-". They go in order of name, so the order in which they were given changes nothing.</summary>
    public static LogSet Open(
        IEnumerable<string> paths, Func<Stream> standardInput, Railroad railroad, IReadingLog log, ReadingOptions? options = null)
    {
        var set = new LogSet(railroad);
        try
        {
            options ??= new ReadingOptions();
            var recognizer = new Recognizer(railroad, options, set.CodeLine, log);
            var named = paths.SelectMany(Expand, (path, file) => new Named(file, file == path ? Origin.Named : Origin.Folder));
            foreach (var (path, origin) in named.OrderBy(entry => entry.Path, StringComparer.Ordinal).DistinctBy(entry => entry.Path))
            {
                var file = path == "-" ? set._spool.Keep("(standard input)", "", standardInput().CopyTo) : LogFile.At(path, set._spool);
                var parts = Packings.Of(file) == Packing.None ? [(file, origin)] : new Unpacker(file, set._spool).Unpack(origin);
                string? WhyNot(LogFile part) => recognizer.Add(part with { Encoding = options.Encoding });
                SkipOrRefuse(parts.ConvertAll(part => new Tried(part.File, part.Origin, WhyNot(part.File))), log);
            }

            set._logs = recognizer.Finish();
            set.CodeLine.ApplySeqWraps(railroad);
            return set;
        }
        catch
        {
            set.Dispose();
            throw;
        }
    }

    /// <summary>Notes, territories, and what Windows and Excel leave in a folder.</summary>
    public static bool IsNeverALog(string fileName) =>
        Path.GetExtension(fileName).ToUpperInvariant() is ".YAML" or ".YML" or ".MD" or ".JSON" or ".PDF"
        || fileName.ToUpperInvariant() is "THUMBS.DB" or "DESKTOP.INI" or "README" or "README.TXT" or ['~', '$', ..];

    /// <summary>Reads everything once, to learn which units and tracks there are.</summary>
    public Railroad AssumeTerritories(Action<long>? progress)
    {
        var railroad = AssumedTerritories.Build(Census.Take(_railroad, intake => Read(intake, progress)));
        CodeLine.ApplySeqWraps(railroad);
        return railroad;
    }

    /// <param name="progress">Given how many bytes of all the files are read.</param>
    public void Read(EventIntake intake, Action<long>? progress = null)
    {
        var done = 0L;
        foreach (var log in _logs)
        {
            intake.Begin(log.File.Name, log.Dialect);
            log.Read(intake, bytes => progress?.Invoke(done + bytes));
            done += log.File.Length;
        }

        intake.Flush();
    }

    public void Dispose() => _spool.Dispose();

    /// <summary>
    /// A folder may also hold notes, and a workbook other sheets. Anything else might be a log, and must not go unnoticed.
    /// </summary>
    private static void SkipOrRefuse(List<Tried> parts, IReadingLog log)
    {
        var booksRead = parts.Where(part => part is { Origin: Origin.Sheet, WhyNot: null }).Select(part => part.File.FileName).ToHashSet();
        foreach (var (file, origin, whyNot) in parts.Where(part => part.WhyNot is not null))
        {
            if (origin == Origin.Folder && IsNeverALog(file.FileName)) log.Warn($"{file.Name}: skipped, as it is not a log.");
            else if (origin == Origin.Sheet && booksRead.Contains(file.FileName)) log.Warn($"{file.Name}: skipped, as {whyNot}.");
            else throw new SigtelException($"Cannot read {file.Name}: {whyNot}.");
        }
    }

    private static List<string> Expand(string path) => !Directory.Exists(path) ? [path]
        : TextFile.Under(path).ToList() is [_, ..] files ? files
        : throw new SigtelException($"The folder {path} holds no files.");

    // Not tuples: LINQ over a struct is compiled afresh at every start.
    private sealed record Named(string Path, Origin Origin);

    private sealed record Tried(LogFile File, Origin Origin, string? WhyNot);
}
