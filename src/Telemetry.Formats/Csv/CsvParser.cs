using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using Telemetry.Formats.Events;
using Telemetry.Formats.Timestamps;

namespace Telemetry.Formats.Csv;

/// <summary>
/// Reads CSV. A plain line is split straight from the scanner's bits; one with quotes, or any trouble, takes a slower way.
/// </summary>
internal sealed class CsvParser : LineParser
{
    private const string BadQuotes = "a quoted field is not closed, or has more after its quote";

    private readonly ByteScanner _scanner;
    private readonly int[] _bounds = new int[Limits.Columns + 1];
    private readonly int[] _quotedBounds = new int[Limits.Columns + 1];
    private readonly byte[] _dated = new byte[128];
    private readonly Clutter _clutter = new();

    // The lines so far of a row whose quoted field runs on.
    private readonly List<(long Number, byte[] Text)> _open = [];
    private byte[] _unquoted = [];
    private CsvLayout _layout;

    public CsvParser(EventIntake intake, CsvLayout layout, VectorWidth? width = null) : base(intake)
    {
        (_layout, _scanner) = (layout, new ByteScanner(layout.Separator, width ?? ByteScanner.Widest));
        intake.TimesAreUtc = layout.IsUtc;
    }

    public override void Parse(ReadOnlySpan<byte> lines)
    {
        for (int start = 0, end, widest = WidestPlainLine(); start < lines.Length; start = end + 1)
        {
            var count = SplitPlainly(lines, start, out end);
            if (count <= widest && end - start < Limits.LineBytes && Add(lines, _bounds, count) is null)
            {
                Line++;
                continue;
            }

            base.Parse(lines[start..Math.Min(end + 1, lines.Length)]);
            widest = WidestPlainLine();
        }
    }

    protected override string? ParseLine(ReadOnlySpan<byte> line)
    {
        line = WithoutMark(line);
        if (Line <= _layout.HeaderLine) return PassHeader(line);
        if (_open.Count > 0 && Continues(line)) return null;
        var count = Split(line);
        if (count != CsvLine.OpenQuote || Intake.Dialect is null) return ReadRow(line, count);
        _open.Add((Line, line.ToArray()));
        return null;
    }

    protected override void Finish()
    {
        GiveUpOpenRow();
        if (_clutter.Warning is { } warning) Intake.Warn(warning);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<byte> Field(ReadOnlySpan<byte> text, int[] bounds, int count, int column) =>
        (uint)column < (uint)count ? CsvLine.Field(text, bounds, column) : [];

    /// <summary>None while lines must take the slower way. A row of channels always does, as it cannot be tried twice.</summary>
    private int WidestPlainLine() => Line < _layout.HeaderLine || _open.Count > 0 || _layout.Channels is not null ? 0 : _layout.Width;

    /// <summary>Scans from each line's own start, so that the branches repeat from line to line and are predicted.</summary>
    /// <returns>How many fields it has, or more than any line may if it has a quote.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SplitPlainly(ReadOnlySpan<byte> lines, int start, out int end)
    {
        var (bounds, separator, count) = (_bounds, _layout.Separator, 0);
        bounds[0] = start - 1;
        for (var block = start; block < lines.Length; block += ByteScanner.Block)
        {
            for (var marks = _scanner.Scan(lines[block..]); marks != 0; marks &= marks - 1)
            {
                var mark = lines[end = block + BitOperations.TrailingZeroCount(marks)];
                if (mark == '"' || count >= Limits.Columns) count = int.MaxValue;
                else bounds[++count] = end;
                if (mark != separator && mark != '"') return count;
            }
        }

        end = lines.Length;
        if (count >= Limits.Columns) return int.MaxValue;
        bounds[++count] = end;
        return count;
    }

    private int Split(ReadOnlySpan<byte> line)
    {
        if (_unquoted.Length <= line.Length) _unquoted = new byte[(line.Length * 2) + 1];
        return CsvLine.Split(line, _layout.Separator, _unquoted, _quotedBounds);
    }

    private string? ReadRow(ReadOnlySpan<byte> line, int count)
    {
        if (count < 0) return BadQuotes;

        // Spreadsheets pad rows with empty cells, and write empty rows.
        var filled = count;
        while (filled is > 0 and <= Limits.Columns && CsvLine.Field(_unquoted, _quotedBounds, filled - 1).IsEmpty) filled--;
        if (filled == 0) return null;
        var reason = filled > _layout.Width
            ? Refusals.FieldCount(count, _layout.Width)
            : Add(_unquoted, _quotedBounds, Math.Min(count, _layout.Width));
        if (reason is null || HasTime(count)) return reason;

        if (TakesHeader(line)) return null;
        var underHeader = Line == _layout.HeaderLine + 1 && count >= _layout.Needed;
        var likeAnEvent = !Cell(count, _layout.Columns[(int)EventField.Point]).IsEmpty
            && !Cell(count, _layout.Columns[(int)EventField.Value]).IsEmpty;
        var skipped = Intake.Dialect is not null && _clutter.TrySkip(Encoding.UTF8.GetString(line), Line, underHeader, likeAnEvent);
        return skipped ? null : reason;
    }

    private string? Add(ReadOnlySpan<byte> text, int[] bounds, int count)
    {
        var (layout, columns) = (_layout, _layout.Columns);
        if (count < layout.Needed) return Refusals.FieldCount(count, layout.HeaderLine == 0 ? layout.Needed : layout.Width);
        var fields = new EventFields
        {
            Territory = Field(text, bounds, count, columns[(int)EventField.Territory]),
            Time = Field(text, bounds, count, columns[(int)EventField.Time]),
            Unit = Field(text, bounds, count, columns[(int)EventField.Unit]),
            Point = Field(text, bounds, count, columns[(int)EventField.Point]),
            Value = Field(text, bounds, count, columns[(int)EventField.Value]),
            Seq = Field(text, bounds, count, columns[(int)EventField.Seq]),
        };
        if (!layout.IsPlain) return AddLoosely(fields, text, bounds, count);
        fields.ArePadded = text.Length - bounds[count] >= EventFields.Padding;
        return Intake.Add(fields);
    }

    private string? AddLoosely(scoped EventFields fields, ReadOnlySpan<byte> text, int[] bounds, int count)
    {
        fields.Time = Dated(Field(text, bounds, count, _layout.DateColumn), fields.Time);
        if (_layout.Unit is { } unit) fields.Unit = unit;
        if (_layout.Channels is not { } channels) return Intake.Add(fields);

        // One bad cell does not cost the row its others. An empty one says nothing.
        string? reason = null;
        foreach (var channel in channels)
        {
            fields.Point = channel.Utf8;
            fields.Value = Field(text, bounds, count, channel.Column);
            if (!fields.Value.IsEmpty && Intake.Add(fields) is { } refusal) reason ??= refusal;
        }

        return reason ?? (HasTime(count) ? null : TimeRefusals.SpelledTime(fields.Time, null));
    }

    /// <summary>Puts the date before a time of day. A time that has its own is left as it is.</summary>
    private ReadOnlySpan<byte> Dated(ReadOnlySpan<byte> date, ReadOnlySpan<byte> time)
    {
        var isTimeOfDay = time is [_, (byte)':', ..] or [_, _, (byte)':', ..] || time.Length <= 6;
        if (date.IsEmpty || !isTimeOfDay || date.Length + time.Length >= _dated.Length) return time;

        // A spreadsheet's date carries a midnight of its own.
        if (date.IndexOf((byte)':') is > 0 and var colon) date = date[..Math.Max(0, date[..colon].LastIndexOfAny(" T"u8))];
        date.CopyTo(_dated);
        _dated[date.Length] = (byte)' ';
        time.CopyTo(_dated.AsSpan(date.Length + 1));
        return _dated.AsSpan(0, date.Length + 1 + time.Length);
    }

    /// <summary>Whether the line just split is meant as an event, however damaged.</summary>
    private bool HasTime(int count) =>
        LooseTimes.IsTime(Dated(Cell(count, _layout.DateColumn), Cell(count, _layout.Columns[(int)EventField.Time])));

    private ReadOnlySpan<byte> Cell(int count, int column) => Field(_unquoted, _quotedBounds, Math.Clamp(count, 0, Limits.Columns), column);

    private string? PassHeader(ReadOnlySpan<byte> line)
    {
        if (Line == _layout.HeaderLine)
        {
            if (_layout.Remark is { } remark) Intake.Warn(remark);
            return null;
        }

        if (!Text.Trim(line).ContainsAnyExcept(_layout.Separator)) return null;
        if (Intake.Dialect is null || (Split(line) is var count && count >= _layout.Needed && HasTime(count) && IsFull(count)))
            return "the line comes before the header";
        _clutter.SkipTitle(Encoding.UTF8.GetString(line), Line);
        return null;
    }

    /// <summary>A title may be a time too, as of the export, but has nothing beside it.</summary>
    private bool IsFull(int count) => Enumerable.Range(0, count).Count(column => !Cell(count, column).IsEmpty) > 2;

    /// <summary>Downloads that were joined end to end each bring their header, and its columns may be in another order.</summary>
    private bool TakesHeader(ReadOnlySpan<byte> line)
    {
        string? ignored = null;
        var header = CsvLayout.FromHeader(line, ref ignored)
            ?? (_layout.Headings.Length == 0 ? null : LooseHeader.Read(line, Intake.Dialect?.Options ?? new(), ref ignored));
        if (header is null || header.Separator != _layout.Separator) return false;
        if (_layout.HeaderLine == 0) return header.Columns.Zip(_layout.Columns).All(pair => pair.First == pair.Second || pair.First < 0);
        if (header.HasUnit != _layout.HasUnit || (header.Channels is null) != (_layout.Channels is null)) return false;

        // A title such as "Date,March 2" would pass for a header with one channel.
        if (header.Channels?.Any(channel => _layout.Headings.Contains(channel.Name, StringComparer.OrdinalIgnoreCase)) == false)
            return false;
        _layout = header with { HeaderLine = Line, Unit = _layout.Unit };
        Intake.TimesAreUtc = header.IsUtc;
        return true;
    }

    /// <summary>A stray quote must not swallow the events below it, so a line with a time of its own continues nothing.</summary>
    private bool Continues(ReadOnlySpan<byte> line)
    {
        byte[] row = [.. _open.SelectMany(held => held.Text.Append((byte)'\n')), .. line];
        var count = _open.Count >= Limits.RowLines || row.Length > Limits.LineBytes || HasTime(Split(line))
            ? CsvLine.BadQuotes
            : Split(row);
        if (count == CsvLine.BadQuotes)
        {
            GiveUpOpenRow();
            return false;
        }

        _open.Add((Line, line.ToArray()));
        if (count == CsvLine.OpenQuote) return true;
        if (ReadRow(row, count) is { } reason) Intake.Reject(_open[0].Number, reason, row);
        _open.Clear();
        return true;
    }

    private void GiveUpOpenRow()
    {
        foreach (var (number, text) in _open)
        {
            if (ReadRow(text, Split(text)) is { } reason) Intake.Reject(number, reason, text);
        }

        _open.Clear();
    }
}
