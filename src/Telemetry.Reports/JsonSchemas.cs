using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Telemetry.Model.Serialization;

namespace Telemetry.Reports;

/// <summary>Describes records as <see cref="Json"/> writes them, with a named definition for each.</summary>
/// <param name="prefix">Where the definitions will stand in the document.</param>
internal sealed class JsonSchemas(string prefix)
{
    public JsonObject Definitions { get; } = [];

    public JsonObject Of(Type type)
    {
        if (Nullable.GetUnderlyingType(type) is { } underlying) return OrNull(Of(underlying));
        if (type.IsEnum) return Define(type.Name, () => new JsonObject { ["type"] = "string", ["enum"] = Spellings(type) });
        if (type == typeof(Finding)) return Define(nameof(Finding), () => Fields(typeof(FindingFields)));
        if (type == typeof(Moment)) return new JsonObject { ["type"] = "string", ["format"] = "date-time" };
        if (type == typeof(DateOnly)) return new JsonObject { ["type"] = "string", ["format"] = "date" };

        var info = Json.Options.GetTypeInfo(type);
        return info.Kind switch
        {
            JsonTypeInfoKind.Enumerable => new JsonObject { ["type"] = "array", ["items"] = Of(info.ElementType!) },
            JsonTypeInfoKind.Object => Define(
                string.Concat(type.GenericTypeArguments.Select(argument => argument.Name)) + type.Name.Split('`')[0], () => Fields(type)),
            _ => new JsonObject
            {
                ["type"] = Type.GetTypeCode(type) switch
                {
                    TypeCode.String => "string",
                    TypeCode.Boolean => "boolean",
                    TypeCode.Double => "number",
                    TypeCode.Int32 or TypeCode.Int64 => "integer",
                    _ => "object",
                },
            },
        };
    }

    private static JsonObject OrNull(JsonObject schema) =>
        new() { ["anyOf"] = new JsonArray(schema, new JsonObject { ["type"] = "null" }) };

    private static JsonArray Spellings(Type type) =>
        [.. Enum.GetValues(type).Cast<object>().Select(value => JsonSerializer.SerializeToNode(value, Json.Options))];

    private JsonObject Define(string name, Func<JsonObject> describe)
    {
        if (Definitions.TryAdd(name, null)) Definitions[name] = describe();
        return new JsonObject { ["$ref"] = prefix + name };
    }

    private JsonObject Fields(Type type)
    {
        var (properties, required) = (new JsonObject(), new JsonArray());
        foreach (var field in Json.Options.GetTypeInfo(type).Properties.Where(field => field.Get is not null))
        {
            properties[field.Name] = field is { IsGetNullable: true, PropertyType.IsValueType: false }
                ? OrNull(Of(field.PropertyType))
                : Of(field.PropertyType);
            if (field.AssociatedParameter?.HasDefaultValue != true) required.Add((JsonNode)field.Name);
        }

        return new JsonObject { ["type"] = "object", ["properties"] = properties, ["required"] = required };
    }

    /// <summary>What <see cref="FindingJson"/> writes.</summary>
    private sealed record FindingFields(
        string Id, string Rule, Severity Severity, string Territory, string Site, string Subject, Moment Start, Moment? End,
        double? Measured,
        double? Limit, string? Measure, string? Section, string? DefectCode, bool Reportable, bool Withdrawn, string Summary,
        List<Heard> Evidence, string? WithdrawnReason = null,
        string? Train = null, string? Direction = null, string? Locomotive = null, string? TrainBehind = null);

    private sealed record Heard(Moment Time, string Unit, string Point, string Value, long? Seq);
}
