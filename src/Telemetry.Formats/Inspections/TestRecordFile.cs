using System.Text.Unicode;

namespace Telemetry.Formats;

/// <summary>Reads a CSV of test records, as a spreadsheet saves it. Every line becomes a record or is rejected with its reason.</summary>
internal sealed class TestRecordFile
{
    private const int MostBytes = 256 * 1024 * 1024;
    private const int LinesBeforeHeader = 20;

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
        if (Directory.Exists(path)) throw new SigtelException($"{path} is a folder. Name a CSV file of test records.");
        var file = new TestRecordFile(path, log);
        var lines = SplitLines(TextFile.ReadAll(path, MostBytes));
        var (first, separator, header) = file.FindHeader(lines);
        var rows = Rows(lines, first, separator).Where(row => row.Cells?.All(cell => cell.Length == 0) != true).ToList();
        int[] columns = [.. Columns.Select(name => Array.FindIndex(header, cell => Is(cell, name)))];
        string Cell(string[] cells, string name) => cells.ElementAtOrDefault(columns[Array.IndexOf(Columns, name)]) ?? "";

        var dates = new RecordDates(rows.Where(row => row.Cells is not null).Select(row => Cell(row.Cells!, "date")), order);
        var foreign = 0;
        foreach (var (line, text, cells) in rows.Where(row => row.Cells?.SequenceEqual(header) != true))
        {
            if (!Utf8.IsValid(text) && ++foreign == 1) log.Warn(CodePages.Assumed($"{path}:{line}", CodePages.Decode(text)));
            var reason = cells is null ? "a quote is not closed, or text follows it"
                : cells.Skip(header.Length).Any(cell => cell.Length > 0) ? "it has more fields than the header; is a quote missing?"
                : file.Add(name => Cell(cells, name), dates, line);
            if (reason is null) continue;
            file.Rejected++;
            log.Rejected(path, line, reason, text);
        }

        return file;
    }

    private static bool Is(string cell, string column) => cell.Equals(column, StringComparison.OrdinalIgnoreCase);

    private static List<byte[]> SplitLines(ReadOnlySpan<byte> text)
    {
        List<byte[]> lines = [];
        for (int end; (end = text.IndexOfAny("\r\n"u8)) >= 0; text = text[(end + (text[end..].StartsWith("\r\n"u8) ? 2 : 1))..])
            lines.Add(text[..end].ToArray());
        lines.Add(text.ToArray());
        return lines;
    }

    /// <summary>A quoted field may run over a few lines. If its quote never closes, only the first is given up.</summary>
    private static IEnumerable<(int Line, byte[] Text, string[]? Cells)> Rows(List<byte[]> lines, int first, byte separator)
    {
        const int MostLines = 20;
        for (var index = first; index < lines.Count; index++)
        {
            var (start, text) = (index, lines[index]);
            var cells = Split(text, separator);
            for (var more = 1; cells is null && more < MostLines && start + more < lines.Count; more++)
            {
                text = [.. text, (byte)' ', .. lines[start + more]];
                if ((cells = Split(text, separator)) is not null) index = start + more;
            }

            yield return (start + 1, cells is null ? lines[start] : text, cells);
        }
    }

    /// <summary>Null for bad quotes. Runs of blanks and control characters become one space.</summary>
    private static string[]? Split(byte[] line, byte separator)
    {
        var (unquoted, bounds) = (new byte[line.Length + 1], new int[line.Length + 2]);
        var count = CsvLine.Split(line, separator, unquoted, bounds);
        if (count < 0) return null;
        return [.. Enumerable.Range(0, count).Select(column => Tidy(CsvLine.Field(unquoted, bounds, column)))];
    }

    private static string Tidy(ReadOnlySpan<byte> field)
    {
        var spaced = string.Concat(CodePages.Decode(field).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return string.Join(' ', spaced.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).Normalize();
    }

    /// <returns>The index of the line after it, too.</returns>
    private (int First, byte Separator, string[] Header) FindHeader(List<byte[]> lines)
    {
        List<string> missing = [.. Columns[..^1]];
        foreach (var (index, line) in lines.Take(LinesBeforeHeader).Index())
        {
            foreach (var separator in ",;\t|"u8)
            {
                var cells = Split(line, separator) ?? [];
                var absent = Columns[..^1].Where(name => !cells.Any(cell => Is(cell, name))).ToList();
                if (absent.Count < missing.Count) missing = absent;
                if (absent.Count > 0) continue;
                if (Columns.FirstOrDefault(name => cells.Count(cell => Is(cell, name)) > 1) is { } twice)
                    throw new SigtelException($"{_path}:{index + 1}: the header has two '{twice}' columns.");
                return (index + 1, separator, cells);
            }
        }

        throw new SigtelException($"{_path} has no header with a '{string.Join("' or '", missing)}' column. "
            + $"Test records are CSV with the columns {string.Join(", ", Columns)}.");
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
