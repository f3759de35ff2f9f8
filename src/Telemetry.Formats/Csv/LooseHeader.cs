namespace Telemetry.Formats.Csv;

/// <summary>Reads a header that has other names for its columns, lacks a unit, or has a column for each channel.</summary>
internal static class LooseHeader
{
    /// <param name="nearMiss">Set when the line looks meant as a header, but cannot serve.</param>
    public static CsvLayout? Read(ReadOnlySpan<byte> line, ReadingOptions options, ref string? nearMiss)
    {
        foreach (var separator in CsvLayout.Separators)
        {
            if (CsvLine.Cells(line, separator) is { Length: >= 2 } cells && Read(cells, separator, options, ref nearMiss) is { } layout)
                return layout;
        }

        return null;
    }

    private static CsvLayout? Read(string[] cells, byte separator, ReadingOptions options, ref string? nearMiss)
    {
        var best = Array.ConvertAll(Enum.GetValues<Column>(), column => Best(cells, column, options.Columns));
        var columns = Array.ConvertAll(best, found => found.FirstOrDefault(-1));
        int At(Column column) => columns[(int)column];

        if (At(Column.Time) < 0) (columns[(int)Column.Time], columns[(int)Column.Date]) = (At(Column.Date), -1);
        var wide = IsWide(cells, columns);
        if (wide) columns[(int)Column.Point] = columns[(int)Column.Value] = -1;

        List<(int Column, string Name)> others = [.. cells.Index().Where(cell => cell.Item.Length > 0 && !columns.Contains(cell.Index))];
        var twice = Enum.GetValues<Column>().Where(column => At(column) >= 0 && best[(int)column].Count > 1)
            .Select(column => cells[At(column)])
            .Concat(wide ? others.CountBy(other => other.Name).Where(name => name.Value > 1).Select(name => name.Key) : []).ToList();
        Column[] needed = wide ? [Column.Time] : [Column.Time, Column.Point, Column.Value];
        var missing = needed.Where(column => At(column) < 0).Select(Words.Word).ToList();
        if (missing.Count > 0 || twice.Count > 0 || (wide && others.Count == 0))
        {
            if (columns.Count(column => column >= 0) < (twice.Count > 0 ? 1 : 2)) return null;
            nearMiss ??= twice.Count > 0
                ? $"its header has two {TextFile.Quote(twice[0])} columns"
                : $"its header has no '{string.Join("' or '", missing.DefaultIfEmpty("point"))}' column";
            return null;
        }

        return new CsvLayout(separator, columns[..(int)Column.Date], cells.Length)
        {
            Headings = cells,
            DateColumn = At(Column.Date),
            IsUtc = Headings.SaysUtc(cells[At(Column.Time)]),
            Channels = wide ? [.. others.Select(other => new Channel(other.Column, other.Name))] : null,
            Ignored = wide ? [] : [.. others.Select(other => other.Name)],
        };
    }

    /// <summary>A locomotive may have a channel called Signal or Status, but hardly both, and neither as its only other.</summary>
    private static bool IsWide(string[] cells, int[] columns)
    {
        var (point, value) = (columns[(int)Column.Point], columns[(int)Column.Value]);
        if (columns[(int)Column.Time] < 0 || (point >= 0 && value >= 0)) return false;
        if (point < 0 && value < 0) return true;
        var plain = point >= 0 ? Headings.Rank(cells[point], Column.Point) : Headings.Rank(cells[value], Column.Value);
        return plain > 0 && cells.Index().Count(cell => cell.Item.Length > 0 && !columns.Contains(cell.Index)) >= 2;
    }

    /// <summary>The cells that name a column best. More than one means that the header is ambiguous.</summary>
    private static List<int> Best(string[] cells, Column column, IReadOnlyDictionary<Column, string>? given)
    {
        int? Rank(string cell) => given?.FirstOrDefault(entry => entry.Value.Equals(cell, StringComparison.OrdinalIgnoreCase))
            is { Value: not null } named ? (named.Key == column ? -1 : null)
            : Headings.Rank(cell, column);

        var ranks = Array.ConvertAll(cells, Rank);
        return ranks.Min() is { } best ? [.. Enumerable.Range(0, cells.Length).Where(index => ranks[index] == best)] : [];
    }
}
