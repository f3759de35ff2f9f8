using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Telemetry.Formats.Archives;

/// <summary>Writes each sheet of an .xlsx workbook as CSV with a line for each row, so that one reader serves both.</summary>
internal static class Workbook
{
    /// <param name="spend">Told the size of each row.</param>
    public static List<LogFile> Sheets(LogFile file, Spool spool, Action<int> spend)
    {
        // The library asks for Windows-1252 before it looks at the file.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var bytes = file.Open();
            using var book = ExcelReaderFactory.CreateOpenXmlReader(bytes);
            List<LogFile> sheets = [];
            for (var more = book.ResultsCount > 0; more; more = book.NextResult())
            {
                var name = $"{file.Name}[{TextFile.Printable(book.Name ?? "")}]";
                if (book.FieldCount > Limits.Columns)
                    throw new SigtelException($"Cannot read {name}: it has more than {Limits.Columns} columns.");
                if (book.FieldCount > 0) sheets.Add(spool.Keep(name, file.FileName, to => Write(book, to, spend)));
            }

            return sheets;
        }
        catch (Exception e) when (e is not (SigtelException or IOException or OutOfMemoryException))
        {
            // The library has no one exception for a workbook that it cannot follow.
            throw new SigtelException(
                $"Cannot read {file.Name}: it is damaged, or is not an .xlsx workbook ({e.Message.TrimEnd('.')}).", e);
        }
    }

    private static void Write(IExcelDataReader sheet, Stream to, Action<int> spend)
    {
        to.Write("\uFEFF"u8);
        while (sheet.Read())
        {
            var cells = Enumerable.Range(0, sheet.FieldCount).Select(column => Cell(sheet.GetValue(column)));
            var row = Encoding.UTF8.GetBytes($"{string.Join(',', cells)}\n");
            spend(row.Length);
            to.Write(row);
        }
    }

    private static string Cell(object? value) => value switch
    {
        // A time of day is stored as a time on the day before the calendar begins.
        DateTime time => time.AddTicks(TimeSpan.TicksPerMillisecond / 2)
            .ToString(time.Year < 1905 ? "HH:mm:ss.fff" : "yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
        TimeSpan time =>
            time.Add(TimeSpan.FromMicroseconds(500)).ToString(time.Days == 0 ? @"hh\:mm\:ss\.fff" : "c", CultureInfo.InvariantCulture),
        string text when text.AsSpan().ContainsAny(",\"\r\n") => $"\"{text.Replace("\"", "\"\"").ReplaceLineEndings(" ")}\"",
        var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
    };
}
