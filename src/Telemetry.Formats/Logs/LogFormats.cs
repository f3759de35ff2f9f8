namespace Telemetry.Formats;

/// <summary>Tells a log's format from its content, whatever the file is called.</summary>
internal static class LogFormats
{
    private const int LinesSearched = 20;

    public static bool EndsLinesWithCarriageReturn(ReadOnlySpan<byte> head) => !head.Contains((byte)'\n') && head.Contains((byte)'\r');

    /// <param name="nearMiss">Why a line that looks like a header is none.</param>
    public static CsvLayout? FindCsvHeader(ReadOnlySpan<byte> head, out string? nearMiss)
    {
        nearMiss = null;
        var number = 0;
        foreach (var line in head.Split(EndsLinesWithCarriageReturn(head) ? (byte)'\r' : (byte)'\n'))
        {
            if (++number > LinesSearched) break;
            if (CsvLayout.FromHeader(head[line], ref nearMiss) is { } layout) return layout with { HeaderLine = number };
        }

        return null;
    }

    public static bool HasJsonEvents(ReadOnlySpan<byte> head) => HasJsonObjects(head) && head.IndexOf("\"point\""u8) >= 0;

    public static bool HasJsonObjects(ReadOnlySpan<byte> head) => Text.Trim(head).StartsWith((byte)'{') || head.IndexOf("\n{\""u8) >= 0;

    public static string WhyUnreadable(ReadOnlySpan<byte> head, string? nearMiss) => head switch
    {
        [0x1F, 0x8B, ..] => "it is compressed; unpack it, or pipe it in with zcat",
        [(byte)'P', (byte)'K', 3, 4, ..] => "it is a zip archive or a workbook; unpack it, or save the sheet as CSV",
        _ when nearMiss is not null => $"{nearMiss}; CSV needs time, unit, point and value",
        _ when Text.Trim(head).StartsWith((byte)'[') && head.IndexOf("\"point\""u8) >= 0 => "it is a JSON array; write one object a line",
        _ => "it is not CSV with the header time,unit,point,value, nor JSON Lines, nor an ATCS Monitor log, "
            + "and no pattern under a territory's 'logs' matches its name",
    };
}
