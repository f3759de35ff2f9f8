using System.Formats.Tar;
using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;
using Telemetry.Formats;
using Telemetry.Formats.Events;
using Telemetry.Formats.Logs;

namespace Telemetry.Tests;

/// <summary>Writes files as other people's software would.</summary>
internal static class Saved
{
    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] InCodePage(int page, string text) => CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(text);

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal)) gzip.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Zip(IEnumerable<(string Name, byte[] Bytes)> files, CompressionLevel level = CompressionLevel.Optimal)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                using var entry = zip.CreateEntry(name, level).Open();
                entry.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    public static byte[] Tar(string name, byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var tar = new TarWriter(packed))
            tar.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, name) { DataStream = new MemoryStream(bytes) });

        return packed.ToArray();
    }

    /// <summary>Dates and times of day are stored as Excel stores them: days since 1899, with a format.</summary>
    public static byte[] Workbook(params IEnumerable<object[]>[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Links(IEnumerable<(string Type, string Target)> links) =>
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>" + string.Concat(
                links.Select((link, at) => $"<Relationship Id='r{at}' Type='{Office}/{link.Type}' Target='{link.Target}'/>"))
                    + "</Relationships>";
        static string Cell(object value) => value switch
        {
            DateTime time => string.Create(CultureInfo.InvariantCulture, $"<c s='1'><v>{time.ToOADate():R}</v></c>"),
            TimeSpan time => string.Create(CultureInfo.InvariantCulture, $"<c s='2'><v>{time.TotalDays:R}</v></c>"),
            string text => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            _ => string.Create(CultureInfo.InvariantCulture, $"<c><v>{value}</v></c>"),
        };

        (string Name, string Xml)[] parts =
        [
            ("[Content_Types].xml", "<Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'/>"),
            ("_rels/.rels", Links([("officeDocument", "xl/workbook.xml")])),
            ("xl/_rels/workbook.xml.rels", Links([.. sheets.Select((_, at) => ("worksheet", $"sheet{at}.xml")), ("styles", "styles.xml")])),
            ("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Office}'><sheets>"
                + string.Concat(sheets.Select((_, at) => $"<sheet name='S{at}' sheetId='{at + 1}' r:id='r{at}'/>"))
                + "</sheets></workbook>"),
            ("xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='21'/></cellXfs></styleSheet>"),
            .. sheets.Select((rows, at) => ($"xl/sheet{at}.xml", $"<worksheet {Main}><sheetData>"
                + string.Concat(rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>")) + "</sheetData></worksheet>")),
        ];
        return Zip(parts.Select(part => (part.Name, Utf8(part.Xml))));
    }

    /// <summary>Reads files as a command would, with the options that settle doubts.</summary>
    public static Heard Read(Railroad railroad, ReadingOptions? options, params (string Name, byte[] Bytes)[] files)
    {
        using var scratch = new Scratch();
        var heard = new Heard();
        using var logs =
            LogSet.Open([.. files.Select(file => scratch.Write(file.Name, file.Bytes))], () => Stream.Null, railroad, heard, options);
        logs.Read(new EventIntake(heard.Names, railroad, null, heard, heard));
        return heard;
    }
}
