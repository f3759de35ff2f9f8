using System.Numerics;
using System.Runtime.CompilerServices;

namespace Telemetry.Formats;

/// <summary>
/// Reads CSV. A plain line is split straight from the scanner's bits; one with quotes, or any trouble, takes a slower way.
/// </summary>
internal sealed class CsvParser(EventIntake intake, CsvLayout layout, VectorWidth? width = null) : LineParser(intake)
{
    private readonly ByteScanner _scanner = new(layout.Separator, width ?? ByteScanner.Widest);
    private readonly int[] _bounds = new int[CsvLayout.MostColumns + 1];
    private readonly int[] _quotedBounds = new int[CsvLayout.MostColumns + 1];
    private byte[] _unquoted = [];

    public override void Parse(ReadOnlySpan<byte> lines)
    {
        var (bounds, separator) = (_bounds, layout.Separator);
        var (count, plain) = (0, true);
        bounds[0] = -1;
        for (var block = 0; block < lines.Length; block += ByteScanner.Block)
        {
            for (var marks = _scanner.Scan(lines[block..]); marks != 0; marks &= marks - 1)
            {
                var at = block + BitOperations.TrailingZeroCount(marks);
                var mark = lines[at];
                if (mark == '"' || count == CsvLayout.MostColumns) plain = false;
                else bounds[++count] = at;
                if (mark == separator || mark == '"') continue;

                var length = at - bounds[0];
                if (plain && count <= layout.Width && length <= Limits.LineBytes && Line >= layout.HeaderLine
                    && Add(lines, bounds, count) is null)
                {
                    Line++;
                }
                else
                {
                    base.Parse(lines.Slice(bounds[0] + 1, length));
                }

                (bounds[0], count, plain) = (at, 0, true);
            }
        }

        base.Parse(lines[(bounds[0] + 1)..]);
    }

    protected override string? ParseLine(ReadOnlySpan<byte> line)
    {
        line = WithoutMark(line);
        if (Line <= layout.HeaderLine) return PassHeader(line);
        if (_unquoted.Length <= line.Length) _unquoted = new byte[(line.Length * 2) + 1];
        var count = CsvLine.Split(line, layout.Separator, _unquoted, _quotedBounds);
        if (count == CsvLine.BadQuotes) return "a quoted field is not closed, or has more after its quote";

        // Spreadsheets pad rows with empty cells, and write empty rows.
        var filled = count;
        while (filled is > 0 and <= CsvLayout.MostColumns && CsvLine.Field(_unquoted, _quotedBounds, filled - 1).IsEmpty) filled--;
        if (filled == 0) return null;
        if (filled > layout.Width) return Refusals.FieldCount(count, layout.Width);
        return Add(_unquoted, _quotedBounds, Math.Min(count, layout.Width)) is { } reason && !RepeatsHeader(line) ? reason : null;
    }

    private string? Add(ReadOnlySpan<byte> text, int[] bounds, int count)
    {
        if (count < layout.Needed) return Refusals.FieldCount(count, layout.HeaderLine == 0 ? layout.Needed : layout.Width);
        var columns = layout.Columns;
        return Intake.Add(new EventFields
        {
            Territory = Field(text, bounds, count, columns[(int)EventField.Territory]),
            Time = Field(text, bounds, count, columns[(int)EventField.Time]),
            Unit = Field(text, bounds, count, columns[(int)EventField.Unit]),
            Point = Field(text, bounds, count, columns[(int)EventField.Point]),
            Value = Field(text, bounds, count, columns[(int)EventField.Value]),
            Seq = Field(text, bounds, count, columns[(int)EventField.Seq]),
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<byte> Field(ReadOnlySpan<byte> text, int[] bounds, int count, int column) =>
        (uint)column < (uint)count ? CsvLine.Field(text, bounds, column) : [];

    private string? PassHeader(ReadOnlySpan<byte> line)
    {
        if (Line == layout.HeaderLine && layout.Ignored.Count > 0)
            Intake.Warn($"these columns are not read: {string.Join(", ", layout.Ignored.Select(TextFile.Quote))}.");
        return Line < layout.HeaderLine && Text.Trim(line).ContainsAnyExcept(layout.Separator) ? "the line comes before the header" : null;
    }

    private bool RepeatsHeader(ReadOnlySpan<byte> line)
    {
        string? ignored = null;
        return CsvLayout.FromHeader(line, ref ignored) is { } header
            && header.Columns.Zip(layout.Columns).All(pair => pair.First == pair.Second || (pair.First < 0 && layout.HeaderLine == 0));
    }
}
