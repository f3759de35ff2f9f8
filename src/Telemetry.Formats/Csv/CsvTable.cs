using System.Text.Unicode;

namespace Telemetry.Formats.Csv;

/// <summary>A row under the header.</summary>
/// <param name="Flaw">Why it cannot be read as the header's columns; null if it can.</param>
internal sealed record CsvRow(int Line, byte[] Text, string? Flaw, Func<string, string> Cell);

/// <summary>Reads a small CSV file that people keep, as a spreadsheet saves it, by the names of its columns.</summary>
/// <param name="what">What such a file holds, in the plural.</param>
/// <param name="optional">Those of the columns that may be left out.</param>
internal sealed class CsvTable(string what, string[] columns, params string[] optional)
{
    private const int MostBytes = 256 * 1024 * 1024;
    private const int LinesBeforeHeader = 20;

    /// <summary>Blank rows and repeated headers are passed over.</summary>
    /// <exception cref="SigtelException">The file cannot be read, or has no header.</exception>
    public List<CsvRow> Read(string path, IReadingLog log)
    {
        if (Directory.Exists(path)) throw new SigtelException($"{path} is a folder. Name a CSV file of {what}.");
        var lines = SplitLines(TextFile.ReadAll(path, MostBytes));
        var (first, separator, header) = FindHeader(path, lines);
        var positions = columns.ToDictionary(name => name, name => Array.FindIndex(header, cell => Is(cell, name)));

        List<CsvRow> rows = [];
        foreach (var (line, text, cells) in Rows(lines, first, separator))
        {
            if (cells is not null && (cells.All(cell => cell.Length == 0) || cells.SequenceEqual(header))) continue;
            var flaw = cells is null ? "a quote is not closed, or text follows it"
                : cells.Skip(header.Length).Any(cell => cell.Length > 0) ? "it has more fields than the header; is a quote missing?"
                : null;
            rows.Add(new CsvRow(line, text, flaw, name => cells?.ElementAtOrDefault(positions[name]) ?? ""));
        }

        if (rows.Find(row => !Utf8.IsValid(row.Text)) is { } foreign)
            log.Warn(CodePages.Assumed($"{path}:{foreign.Line}", CodePages.Decode(foreign.Text)));
        return rows;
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
    private (int First, byte Separator, string[] Header) FindHeader(string path, List<byte[]> lines)
    {
        List<string> missing = [.. columns.Except(optional)];
        foreach (var (index, line) in lines.Take(LinesBeforeHeader).Index())
        {
            foreach (var separator in ",;\t|"u8)
            {
                var cells = Split(line, separator) ?? [];
                var absent = columns.Except(optional).Where(name => !cells.Any(cell => Is(cell, name))).ToList();
                if (absent.Count < missing.Count) missing = absent;
                if (absent.Count > 0) continue;
                if (columns.FirstOrDefault(name => cells.Count(cell => Is(cell, name)) > 1) is { } twice)
                    throw new SigtelException($"{path}:{index + 1}: the header has two '{twice}' columns.");
                return (index + 1, separator, cells);
            }
        }

        throw new SigtelException($"{path} has no header with a '{string.Join("' or '", missing)}' column. "
            + $"{char.ToUpperInvariant(what[0])}{what[1..]} are CSV with the columns {string.Join(", ", columns)}.");
    }
}
