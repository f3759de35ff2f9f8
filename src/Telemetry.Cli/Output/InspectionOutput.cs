using System.Globalization;
using System.Text.Json;
using Telemetry.Inspections;

namespace Telemetry.Cli.Output;

internal static class InspectionOutput
{
    private static readonly (string Name, Func<Inspection, object?> Read)[] Fields =
    [
        ("status", row => row.Status.Word()),
        ("territory", row => row.Territory),
        ("place", row => row.Place),
        ("equipment", row => row.Equipment),
        ("test", row => row.Test.Name),
        ("section", row => row.Citation.Section),
        ("defect_code", row => row.Citation.DefectCode),
        ("interval", row => row.Test.Interval.ToString()),
        ("last_tested", row => Date(row.LastTest?.Date)),
        ("result", row => row.LastTest?.Result.Word()),
        ("who", row => row.LastTest?.Who),
        ("due", row => Date(row.Due)),
        ("days_left", row => (double?)row.DaysLeft),
        ("seen_working", row => row.SeenWorking is { } seen ? Times.Iso(seen.Time) : null),
        ("measured_s", row => row.SeenWorking is { } seen ? Times.Seconds(seen.Measured) : null),
        ("required_s", row => (row.SeenWorking ?? row.SeenFailing) is { } seen ? Times.Seconds(seen.Required) : null),
        ("seen_failing", row => row.SeenFailing is { } seen ? Times.Iso(seen.Time) : null),
        ("failing_s", row => row.SeenFailing is { } seen ? Times.Seconds(seen.Measured) : null),
        ("summary", row => row.Summary),
    ];

    public static void Write(OutputFormat format, IEnumerable<Inspection> rows)
    {
        if (format == OutputFormat.Jsonl) Lines.Json(rows, Write);
        else if (format == OutputFormat.Csv) Lines.Csv([.. Fields.Select(field => field.Name)], rows.Select(CsvRow));
        else Table.Write(["STATUS", "DUE", "PLACE", "EQUIPMENT", "TEST", "49 CFR"], rows.Select(TableRow));
    }

    private static string? Date(DateOnly? date) => date is { } known ? Standing.Iso(known) : null;

    private static string?[] CsvRow(Inspection row) =>
        [.. Fields.Select(field => Convert.ToString(field.Read(row), CultureInfo.InvariantCulture))];

    private static Table.Row TableRow(Inspection row) => new(
        [
            row.Status.Word(), Date(row.Due) ?? "-", $"{row.Territory} {row.Place}".Trim(), row.Equipment, row.Test.Name,
            row.Status == InspectionStatus.Overdue ? row.Citation.DefectCode ?? row.Citation.Section! : row.Citation.Section!,
        ],
        row.Summary + Seen("hold for", row.SeenWorking) + Seen("let go after only", row.SeenFailing),
        row.Status <= InspectionStatus.Overdue ? Severity.Critical
            : row.Status == InspectionStatus.Current ? Severity.Info
            : Severity.Warning);

    private static string Seen(string what, Sighting? seen) =>
        seen is null ? "" : $" Telemetry last saw it {what} {Times.Spoken(seen.Measured)} at {Times.Iso(seen.Time)}.";

    private static void Write(Utf8JsonWriter json, Inspection row)
    {
        json.WriteStartObject();
        foreach (var (name, read) in Fields)
        {
            if (read(row) is double number) json.WriteNumber(name, number);
            else json.WriteString(name, (string?)read(row));
        }

        json.WriteEndObject();
    }
}
