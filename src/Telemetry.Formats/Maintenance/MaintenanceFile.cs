using System.Globalization;
using Telemetry.Formats.Csv;
using Telemetry.Formats.Timestamps;

namespace Telemetry.Formats.Maintenance;

/// <summary>
/// Reads a CSV of maintenance windows. A window that was passed over would turn lawful work into critical findings, so any bad line
/// refuses the whole file.
/// </summary>
internal sealed class MaintenanceFile
{
    private const int MostProblemsShown = 50;

    /// <summary>A longer one is more likely a slip in a date, which would excuse real faults.</summary>
    private const long LongestUsual = 7 * Times.Day;

    private static readonly CsvTable Table =
        new("maintenance windows", ["territory", "site", "subject", "start", "end", "reason"], optional: ["subject", "reason"]);

    private readonly Railroad _railroad;
    private readonly string? _timeZone;
    private readonly WindowTimes _times;
    private readonly Problems _problems;

    private MaintenanceFile(Railroad railroad, string? timeZone, WindowTimes times, Problems problems) =>
        (_railroad, _timeZone, _times, _problems) = (railroad, timeZone, times, problems);

    /// <param name="timeZone">For times with no offset, where the territory names no zone.</param>
    /// <exception cref="SigtelException">With the file, line and remedy of each error.</exception>
    public static List<PlannedWork> Read(string path, Railroad railroad, string? timeZone, ReadingOptions options, IReadingLog log)
    {
        var (rows, problems) = (Table.Read(path, log), new Problems(path));
        var times = new WindowTimes(path, rows.SelectMany(row => new[] { row.Cell("start"), row.Cell("end") }), options, log);
        var file = new MaintenanceFile(railroad, timeZone, times, problems);
        List<PlannedWork> planned = [];
        foreach (var row in rows)
        {
            if (file.ReadWindow(row) is not { } window) continue;
            planned.Add(new PlannedWork(window, row.Cell("reason")));
            if (window.End - window.Start > LongestUsual)
                log.Warn($"{path}:{row.Line}: this window lasts {(window.End - window.Start) / Times.Day} days. Check its dates.");
        }

        List<FileProblem> found = [.. problems.Found];
        if (found.Count == 0) return planned;
        throw new SigtelException(
            $"The maintenance file has {Words.Counted(found.Count, "error")}:\n{string.Join('\n', found.Take(MostProblemsShown))}");
    }

    /// <summary>A spreadsheet may have changed an id's case, or written 01 as 1 or 1.0.</summary>
    private static bool IsRespelled(string given, string id)
    {
        static double? Number(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var read) ? read : null;
        return given.Equals(id, StringComparison.OrdinalIgnoreCase) || (Number(given) is { } number && number == Number(id));
    }

    private MaintenanceWindow? ReadWindow(CsvRow row)
    {
        if (row.Flaw is not null)
        {
            _problems.Add(row.Line, "The line does not fit the header.", "Close each quote, and quote any field that has a comma in it.");
            return null;
        }

        var names = _railroad.Territories.Select(known => known.Name);
        if (ReadId(row, "territory", "There is no territory", names) is not { } name) return null;
        var territory = _railroad.Named(name)!;
        var (place, zone) = (ReadPlace(row, territory), territory.TimeZone ?? _timeZone);
        if ((ReadTime(row, "start", zone), ReadTime(row, "end", zone)) is not ({ } start, { } end)) return null;
        if (start < end) return place is var (site, subject) ? new MaintenanceWindow(name, site, subject, start, end) : null;
        _problems.Add(
            row.Line, $"The end {TextFile.Quote(row.Cell("end"))} is not after the start {TextFile.Quote(row.Cell("start"))}.",
            "Check both; work that runs past midnight ends on the next day.");
        return null;
    }

    private (string Site, string Subject)? ReadPlace(CsvRow row, Territory territory)
    {
        var (given, hasSubject) = (row.Cell("subject"), row.Cell("subject").Length > 0);
        if (row.Cell("site").Length == 0)
        {
            if (!hasSubject) return ("", "");
            _problems.Add(row.Line, $"The subject {TextFile.Quote(given)} has no site.", "Name its site, or leave both empty.");
            return null;
        }

        if (ReadId(row, "site", $"{territory.Name} has no site", territory.Sites.Select(known => known.Id)) is not { } site) return null;
        if (!hasSubject) return (site, "");
        var elements = territory.Sites.First(known => known.Id == site).Elements.Select(element => element.Id);
        return ReadId(row, "subject", $"{site} has no element", elements) is { } subject ? (site, subject) : null;
    }

    /// <returns>The territory's own spelling; null if that is not beyond doubt.</returns>
    private string? ReadId(CsvRow row, string column, string unknown, IEnumerable<string> ids)
    {
        var (given, known) = (row.Cell(column), ids.Distinct().ToList());
        if (known.Contains(given)) return given;
        if (known.FindAll(id => IsRespelled(given, id)) is [var only]) return only;
        var error = given.Length == 0 ? $"The {column} is missing." : $"{unknown} {TextFile.Quote(given)}.";
        _problems.Add(row.Line, error, Problems.Choose(given, known, ifNone: "Leave it empty."));
        return null;
    }

    private long? ReadTime(CsvRow row, string column, string? zone)
    {
        var text = row.Cell(column);
        if (_times.Read(text, zone, out var time) is not var (error, remedy)) return time;
        _problems.Add(row.Line, text.Length == 0 ? $"The {column} is missing." : $"The {column} {TextFile.Quote(text)} {error}.", remedy);
        return null;
    }
}
