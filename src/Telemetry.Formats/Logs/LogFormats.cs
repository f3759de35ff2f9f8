using System.Text;
using Telemetry.Formats.Csv;
using Telemetry.Formats.Events;
using Telemetry.Formats.Timestamps;

namespace Telemetry.Formats.Logs;

/// <summary>Tells a log's format from its content, whatever the file is called.</summary>
internal static class LogFormats
{
    public static bool EndsLinesWithCarriageReturn(ReadOnlySpan<byte> head) => !head.Contains((byte)'\n') && head.Contains((byte)'\r');

    /// <summary>Finds a header that has the event format's own names.</summary>
    /// <param name="nearMiss">Why a line that looks like a header is none.</param>
    public static CsvLayout? FindCsvHeader(ReadOnlySpan<byte> head, out string? nearMiss)
    {
        nearMiss = null;
        foreach (var (index, line) in FirstLines(head).Index())
        {
            if (CsvLayout.FromHeader(line, ref nearMiss) is { } layout) return layout with { HeaderLine = index + 1 };
        }

        return null;
    }

    /// <summary>Finds any other header. Titles can look like one, so it must have a time below it if it has any line there.</summary>
    public static CsvLayout? FindLooseHeader(ReadOnlySpan<byte> head, ReadingOptions options, ref string? nearMiss)
    {
        var lines = FirstLines(head);
        CsvLayout? untimed = null;
        foreach (var (index, line) in lines.Index())
        {
            if (LooseHeader.Read(line, options, ref nearMiss) is not { } layout) continue;
            layout = layout with { HeaderLine = index + 1 };
            var below = lines.Skip(index + 1).Select(row => CsvLine.Cells(row, layout.Separator) ?? [])
                .Where(cells => cells.Any(cell => cell.Length > 0)).Take(layout.Channels is null ? 10 : 2).ToList();
            if (below.Exists(cells => HasTime(cells, layout)) && !HasHeaderBelow(lines, index, layout, options)) return layout;
            if (layout.Channels is null) untimed ??= layout;
            else nearMiss ??= $"no row with a date and time follows its header on line {index + 1}";
        }

        return untimed;
    }

    public static List<byte[]> FirstLines(ReadOnlySpan<byte> head)
    {
        List<byte[]> lines = [];
        foreach (var line in head.Split(EndsLinesWithCarriageReturn(head) ? (byte)'\r' : (byte)'\n'))
        {
            if (lines.Count == Limits.HeaderLines) break;
            lines.Add(head[line].ToArray());
        }

        return lines;
    }

    public static bool HasJsonEvents(ReadOnlySpan<byte> head) => HasJsonObjects(head) && head.IndexOf("\"point\""u8) >= 0;

    public static bool HasJsonObjects(ReadOnlySpan<byte> head) => Text.Trim(head).StartsWith((byte)'{') || head.IndexOf("\n{\""u8) >= 0;

    public static string WhyUnreadable(ReadOnlySpan<byte> head, string? nearMiss) => head switch
    {
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "it is an .xls workbook, or one with a password; save it as .xlsx or CSV",
        [(byte)'B', (byte)'Z', (byte)'h', ..] or [0xFD, (byte)'7', ..] or [(byte)'7', (byte)'z', 0xBC, ..] or [0x28, 0xB5, 0x2F, ..]
            or [(byte)'R', (byte)'a', (byte)'r', (byte)'!', ..] => "it is packed in a way other than gzip, zip and tar; unpack it first",
        _ when nearMiss is not null => $"{nearMiss}; CSV needs time, unit, point and value, and --column point=HEADING names a column",
        _ when Text.Trim(head).StartsWith((byte)'[') && head.IndexOf("\"point\""u8) >= 0 => "it is a JSON array; write one object a line",
        _ => "it is not CSV with the header time,unit,point,value, nor JSON Lines, nor an ATCS Monitor log, "
            + "and no pattern under a territory's 'logs' matches its name. If it has other headings, name them as in --column time=HEADING",
    };

    /// <summary>A row of group names can pass for a header of channels, but the real header is the one next to the data.</summary>
    private static bool HasHeaderBelow(List<byte[]> lines, int index, CsvLayout layout, ReadingOptions options)
    {
        string? ignored = null;
        return layout.Channels is not null && index + 1 < lines.Count
            && LooseHeader.Read(lines[index + 1], options, ref ignored) is not null;
    }

    private static bool HasTime(string[] cells, CsvLayout layout)
    {
        var (date, time) = (cells.ElementAtOrDefault(layout.DateColumn), cells.ElementAtOrDefault(layout.Columns[(int)EventField.Time]));
        return new[] { time, date, $"{date} {time}" }.Any(text => LooseTimes.IsTime(Encoding.UTF8.GetBytes(text ?? "")));
    }
}
