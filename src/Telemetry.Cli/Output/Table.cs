using Spectre.Console;

namespace Telemetry.Cli.Output;

/// <summary>Aligned columns with a sentence under each row. It streams, sizing its columns by the first rows.</summary>
internal static class Table
{
    private const int RowsMeasured = 1000;
    private const string Indent = "    ";

    public static void Write(string[] header, IEnumerable<Row> rows)
    {
        using var output = Lines.OpenText();
        using var rest = rows.GetEnumerator();
        List<Row> first = [];
        while (first.Count < RowsMeasured && rest.MoveNext()) first.Add(rest.Current);
        if (first.Count == 0) return;

        int[] widths = [.. header.Select((title, column) => Math.Max(title.Length, first.Max(row => row.Cells[column].Length)))];
        string Align(string[] cells) => string.Join("  ", cells.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd();
        Action<string, Severity?> heading = Console.IsOutputRedirected ? (text, _) => output.WriteLine(text) : InColor(output);
        var width = Console.IsOutputRedirected || Console.WindowWidth < 40 ? int.MaxValue : Console.WindowWidth - Indent.Length;

        void WriteRow(Row row)
        {
            heading(Align(row.Cells), row.Severity);
            foreach (var line in Wrap(row.Sentence, width)) output.WriteLine(Indent + line);
        }

        heading(Align(header), null);
        first.ForEach(WriteRow);
        while (rest.MoveNext()) WriteRow(rest.Current);
    }

    private static Action<string, Severity?> InColor(TextWriter output)
    {
        var colors = AnsiConsole.Profile.Capabilities;
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(output),
            Ansi = colors.Ansi ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = (ColorSystemSupport)colors.ColorSystem,
        });
        console.Profile.Width = short.MaxValue;
        return (text, severity) => console.WriteLine(text, severity switch
        {
            Severity.Critical => new Style(Color.Red, decoration: Decoration.Bold),
            Severity.Warning => new Style(Color.Olive),
            Severity.Info => Style.Plain,
            _ => new Style(decoration: Decoration.Bold),
        });
    }

    private static IEnumerable<string> Wrap(string text, int width)
    {
        while (text.Length > width && text.LastIndexOf(' ', width) is > 0 and var space)
        {
            yield return text[..space];
            text = text[(space + 1)..];
        }

        yield return text;
    }

    internal sealed record Row(string[] Cells, string Sentence, Severity Severity);
}
