using System.Text.Json;
using Telemetry.Model.Regulation;

namespace Telemetry.Cli.Output;

internal static class CoverageOutput
{
    private static readonly string[] Header = ["code", "section", "how", "rule", "also", "symptom", "title"];

    public static string Tally =>
        string.Join(", ", Coverage.All.Where(row => row.Citation.DefectCode is not null).CountBy(row => row.How)
            .OrderBy(count => count.Key).Select(count => $"{count.Value} {count.Key.Word()}"));

    public static void Write(OutputFormat format)
    {
        if (format == OutputFormat.Jsonl) Lines.Json(Coverage.All, Write);
        else if (format == OutputFormat.Csv) Lines.Csv(Header, Coverage.All.Select(Cells));
        else Table.Write(["CODE", "HOW", "RULE"], Coverage.All.Select(TableRow));
        Messages.Say($"Defect codes: {Tally}.");
    }

    private static Table.Row TableRow(Coverage row) => new(
        [row.Code, row.How.Word(), row.Rules.Count > 0 ? string.Join(' ', row.Rules) : "-"],
        row.Symptom is { } symptom ? $"{row.Title}. Its symptom shows as {symptom.Name}." : $"{row.Title}.",
        Severity.Info);

    private static string?[] Cells(Coverage row) =>
    [
        row.Code, row.Citation.Section, row.How.Word(), row.Rules.Count > 0 ? row.Rules[0] : null,
        row.Rules.Count > 1 ? string.Join(' ', row.Rules.Skip(1)) : null, row.Symptom?.Name, row.Title,
    ];

    private static void Write(Utf8JsonWriter json, Coverage row)
    {
        json.WriteStartObject();
        foreach (var (name, cell) in Header.Zip(Cells(row))) json.WriteString(name, cell);
        json.WriteEndObject();
    }
}
