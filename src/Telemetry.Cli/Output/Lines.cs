using System.Buffers;
using System.Text;
using System.Text.Json;
using Telemetry.Model.Serialization;
using Telemetry.Storage.Queries;

namespace Telemetry.Cli.Output;

internal enum OutputFormat { Table, Jsonl, Csv }

/// <summary>Results on standard output, a line for each.</summary>
internal static class Lines
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\n\r\t");

    /// <summary>Opens standard output as bytes. It can be replaced, as <see cref="Console.Out"/> can.</summary>
    public static Func<Stream> Open { get; set; } = Console.OpenStandardOutput;

    public static StreamWriter OpenText() => new(Open(), new UTF8Encoding(false), 64 * 1024) { NewLine = "\n" };

    public static void Json<T>(IEnumerable<T> items, Action<Utf8JsonWriter, T> write)
    {
        using var output = new BufferedStream(Open(), 64 * 1024);
        var line = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(line, FindingJson.Options);
        foreach (var item in items)
        {
            write(json, item);
            json.Flush();
            output.Write(line.WrittenSpan);
            output.WriteByte((byte)'\n');
            line.ResetWrittenCount();
            json.Reset();
        }
    }

    public static void Csv(string[] header, IEnumerable<string?[]> rows)
    {
        using var output = OpenText();
        foreach (var row in rows.Prepend(header)) output.WriteLine(string.Join(',', row.Select(Cell)));
    }

    private static string Cell(string? text)
    {
        text = SpreadsheetSafeStream.IsFormula(Encoding.UTF8.GetBytes(text ?? "")) ? $"'{text}" : text ?? "";
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
