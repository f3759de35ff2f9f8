using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Telemetry.Model.Findings;

namespace Telemetry.Model.Serialization;

/// <summary>A finding's one JSON form.</summary>
internal static class FindingJson
{
    /// <summary>Accents stay readable; characters that mean something to HTML are escaped.</summary>
    public static JsonWriterOptions Options { get; } = new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    public static ReadOnlySpan<byte> Serialize(Finding finding) => Render(finding, Write);

    public static ReadOnlySpan<byte> Serialize(IReadOnlyList<Evidence> evidence) => Render(evidence, Write);

    public static void Write(Utf8JsonWriter json, Finding finding)
    {
        json.WriteStartObject();
        WriteFields(json, finding);
        json.WriteEndObject();
    }

    public static void WriteFields(Utf8JsonWriter json, Finding finding)
    {
        json.WriteString("id", finding.Id);
        json.WriteString("rule", finding.Rule.Name);
        json.WriteString("severity", finding.Rule.Severity.Word());
        json.WriteString("territory", finding.Territory);
        json.WriteString("site", finding.Site);
        json.WriteString("subject", finding.Subject);
        json.WriteString("start", Times.Iso(finding.Start));
        json.WriteString("end", finding.End is { } end ? Times.Iso(end) : null);
        WriteNumber(json, "measured", finding.Measured);
        WriteNumber(json, "limit", finding.Limit);
        json.WriteString("measure", finding.Measure);
        json.WriteString("section", finding.Citation.Section);
        json.WriteString("defect_code", finding.Citation.DefectCode);
        json.WriteBoolean("reportable", finding.Rule.Reportable);
        json.WriteBoolean("withdrawn", finding.WithdrawnReason is not null);
        if (finding.WithdrawnReason is { } reason) json.WriteString("withdrawn_reason", reason);
        json.WriteString("summary", finding.Summary);
        json.WritePropertyName("evidence");
        Write(json, finding.Evidence);
        if (finding.Train is { } train) Write(json, train);
    }

    public static Finding Parse(ReadOnlyMemory<byte> utf8)
    {
        using var document = JsonDocument.Parse(utf8);
        return Parse(document.RootElement);
    }

    public static Finding Parse(JsonElement json)
    {
        return new Finding
        {
            Rule = Rule.Named(Text(json, "rule")!) ?? throw new JsonException($"Unknown rule {Text(json, "rule")}."),
            Territory = Text(json, "territory")!,
            Site = Text(json, "site")!,
            Subject = Text(json, "subject")!,
            Start = Time(Text(json, "start")!),
            End = Text(json, "end") is { } end ? Time(end) : null,
            Measured = Field(json, "measured")?.GetDouble(),
            Limit = Field(json, "limit")?.GetDouble(),
            Measure = Text(json, "measure"),
            Citation = new Citation(Text(json, "section"), Text(json, "defect_code")),
            WithdrawnReason = Text(json, "withdrawn_reason"),
            Summary = Text(json, "summary")!,
            Train = Text(json, "train") is { } train
                ? new TrainIdentity(train, Text(json, "direction"), Text(json, "locomotive"), Text(json, "train_behind"))
                : null,
            Evidence = [.. json.GetProperty("evidence").EnumerateArray().Select(item => new Evidence(
                Time(Text(item, "time")!), Text(item, "unit")!, Text(item, "point")!, Text(item, "value")!,
                Field(item, "seq")?.GetInt64()))],
        };
    }

    private static void Write(Utf8JsonWriter json, TrainIdentity train)
    {
        json.WriteString("train", train.Train);
        json.WriteString("direction", train.Direction);
        json.WriteString("locomotive", train.Locomotive);
        json.WriteString("train_behind", train.Behind);
    }

    private static void Write(Utf8JsonWriter json, IReadOnlyList<Evidence> evidence)
    {
        json.WriteStartArray();
        foreach (var item in evidence)
        {
            json.WriteStartObject();
            json.WriteString("time", Times.Iso(item.Time));
            json.WriteString("unit", item.Unit);
            json.WriteString("point", item.Point);
            json.WriteString("value", item.Value);
            if (item.Seq is { } seq) json.WriteNumber("seq", seq);
            else json.WriteNull("seq");
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static ReadOnlySpan<byte> Render<T>(T value, Action<Utf8JsonWriter, T> write)
    {
        var buffer = new ArrayBufferWriter<byte>(1024);
        using (var json = new Utf8JsonWriter(buffer, Options)) write(json, value);
        return buffer.WrittenSpan;
    }

    private static void WriteNumber(Utf8JsonWriter json, string name, double? number)
    {
        if (number is { } value) json.WriteNumber(name, value);
        else json.WriteNull(name);
    }

    private static JsonElement? Field(JsonElement json, string name) =>
        json.TryGetProperty(name, out var field) && field.ValueKind != JsonValueKind.Null ? field : null;

    private static string? Text(JsonElement json, string name) => Field(json, name)?.GetString();

    private static long Time(string iso) => DateTimeOffset.Parse(iso, CultureInfo.InvariantCulture).ToUnixTimeMilliseconds();
}
