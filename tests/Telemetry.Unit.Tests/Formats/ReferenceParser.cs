using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Telemetry.Tests;

/// <summary>The event format read the plain, slow way, with strings and the framework's own parsers.</summary>
internal static partial class ReferenceParser
{
    private static readonly string[] Names = ["time", "unit", "point", "value", "seq"];

    /// <returns>The event as canonical CSV, or null if the line is to be rejected.</returns>
    public static string? Csv(string line) => CsvLine().Match(line) is { Success: true } match
        ? Event([.. match.Groups["field"].Captures.Select(
            field => field.Value.Trim() is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"") : field.Value)])
        : null;

    public static string? Json(string line)
    {
        try
        {
            var root = JsonSerializer.Deserialize<JsonElement>(line);
            return Event([.. Names.Select(name => !root.TryGetProperty(name, out var field) ? "" : field.ToString())]);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static string? Event(string[] fields)
    {
        fields = [.. fields.Select(field => field.Trim(' '))];
        if (fields.Length < 4 || fields.Skip(5).Any(field => field.Length > 0) || fields[1..4].Any(field => field.Length == 0)) return null;
        var seq = ZeroFraction().Replace(fields.ElementAtOrDefault(4) ?? "", "");
        if (Time(fields[0]) is not (>= 0 and < Times.End and var time) || !(seq.Length == 0 || Whole().IsMatch(seq))) return null;
        var value = fields[3].ToUpperInvariant() switch
        {
            "TRUE" or "UP" or "PICKED" or "ON" or "ENERGIZED" => "1",
            "FALSE" or "DOWN" or "DROPPED" or "OFF" or "DE-ENERGIZED" => "0",
            _ => double.TryParse(fields[3], NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
                ? (number + 0.0).ToString(CultureInfo.InvariantCulture)
                : fields[3],
        };
        return $"{Times.Iso(time)},{fields[1]},{fields[2]},{value},"
            + $"{(seq.Length == 0 ? "" : long.Parse(seq, CultureInfo.InvariantCulture))}";
    }

    private static long? Time(string text) =>
        Whole().IsMatch(text) ? long.Parse(text, CultureInfo.InvariantCulture)
        : Iso().IsMatch(text) && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time.ToUnixTimeMilliseconds()
            : null;

    [GeneratedRegex("""^(?<field> *"([^"]|"")*" *|(?! *")[^,]*)(,(?<field> *"([^"]|"")*" *|(?! *")[^,]*))*$""")]
    private static partial Regex CsvLine();

    [GeneratedRegex(@"(?<=^\d+)\.0*$")]
    private static partial Regex ZeroFraction();

    [GeneratedRegex("^[0-9]{1,18}$")]
    private static partial Regex Whole();

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?$")]
    private static partial Regex Iso();
}
