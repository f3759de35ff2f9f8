using Telemetry.Formats.Csv;
using Telemetry.Formats.Timestamps;
using Telemetry.Model.Regulation;

namespace Telemetry.Formats.Inspections;

/// <summary>Reads a CSV of test records, as a spreadsheet saves it. Every line becomes a record or is rejected with its reason.</summary>
internal sealed class TestRecordFile
{
    private static readonly string[] Columns = ["place", "equipment", "test", "date", "result", "who"];

    private readonly string _path;
    private readonly IReadingLog _log;
    private readonly HashSet<string> _warned = [];

    private TestRecordFile(string path, IReadingLog log) => (_path, _log) = (path, log);

    public List<TestRecord> Records { get; } = [];

    public int Rejected { get; private set; }

    /// <exception cref="SigtelException">The file cannot be read, or has no header.</exception>
    public static TestRecordFile Read(string path, DateOrder? order, IReadingLog log)
    {
        var file = new TestRecordFile(path, log);
        var rows = new CsvTable("test records", Columns, optional: "who").Read(path, log);
        var dates = new RecordDates(rows.Select(row => row.Cell("date")), order);
        foreach (var row in rows)
        {
            if ((row.Flaw ?? file.Add(row.Cell, dates, row.Line)) is not { } reason) continue;
            file.Rejected++;
            log.Rejected(path, row.Line, reason, row.Text);
        }

        return file;
    }

    private string? Add(Func<string, string> cell, RecordDates dates, int line)
    {
        if (Columns[..^1].FirstOrDefault(name => cell(name).Length == 0) is { } empty) return $"{empty} is missing";
        if (TestWords.TestsNamed(cell("test")) is not [var test, .. var others])
        {
            return $"there is no test {TextFile.Quote(cell("test"))}. "
                + Problems.Choose(cell("test"), RequiredTest.All.Select(known => known.Name)).TrimEnd('.');
        }

        if (dates.Read(cell("date"), out var date) is { } flaw) return flaw;
        if (TestWords.ResultNamed(cell("result")) is not { } result)
            return $"the result {TextFile.Quote(cell("result"))} is not one of {string.Join(", ", Words.All<TestResult>())}";

        if (others.Count > 0 && _warned.Add(cell("test")))
        {
            _log.Warn($"{_path}:{line}: {TextFile.Quote(cell("test"))} has several tests, and is read as {test.Name}. "
                + $"The others are {string.Join(", ", others.Select(other => other.Name))}.");
        }

        Records.Add(new TestRecord(cell("place"), cell("equipment"), test, date, result, cell("who"), line));
        return null;
    }
}
