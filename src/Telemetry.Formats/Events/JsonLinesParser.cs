using System.Text.Json;

namespace Telemetry.Formats.Events;

/// <summary>Reads one JSON object a line. Keys that are not an event's are passed over.</summary>
internal sealed class JsonLinesParser(EventIntake intake) : LineParser(intake)
{
    private byte[] _unescaped = [];
    private int _unescapedLength;

    protected override string? ParseLine(ReadOnlySpan<byte> line)
    {
        line = Text.Trim(WithoutMark(line));
        if (line.IsEmpty) return null;
        if (line[0] != '{') return "the line is not a JSON object";

        var fields = default(EventFields);
        try
        {
            if (ReadFields(line, ref fields) is { } reason) return reason;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return e is JsonException { BytePositionInLine: { } at }
                ? $"the JSON is broken at byte {at + 1}"
                : "the JSON holds text that is not Unicode";
        }

        return Intake.Add(fields);
    }

    private string? ReadFields(ReadOnlySpan<byte> line, ref EventFields fields)
    {
        var json = new Utf8JsonReader(line);
        var seen = 0;
        _unescapedLength = 0;
        json.Read();
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var name = Text.FieldNamed(TextOf(json, line.Length));
            json.Read();
            if (name is not { } field)
            {
                json.Skip();
                continue;
            }

            if (json.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray) return $"{field.Word()} is not a single value";
            if ((seen & (1 << (int)field)) != 0) return $"{field.Word()} is given twice";
            seen |= 1 << (int)field;

            var text = json.TokenType == JsonTokenType.Null ? [] : TextOf(json, line.Length);
            switch (field)
            {
                case EventField.Time: fields.Time = text; break;
                case EventField.Unit: fields.Unit = text; break;
                case EventField.Point: fields.Point = text; break;
                case EventField.Value: fields.Value = text; break;
                case EventField.Seq: fields.Seq = text; break;
                default: fields.Territory = text; break;
            }
        }

        // Throws if anything follows the object.
        json.Read();
        return null;
    }

    private ReadOnlySpan<byte> TextOf(scoped in Utf8JsonReader json, int lineLength)
    {
        if (!json.ValueIsEscaped) return Text.Trim(json.ValueSpan);
        if (_unescaped.Length < lineLength) _unescaped = new byte[lineLength * 2];
        var text = _unescaped.AsSpan(_unescapedLength);
        text = text[..json.CopyString(text)];
        _unescapedLength += text.Length;
        return Text.Trim(text);
    }
}
