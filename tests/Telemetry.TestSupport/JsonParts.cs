using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace Telemetry.Tests;

internal static class JsonParts
{
    public static JsonElement At(this JsonElement json, string path) =>
        path.Split('.').Aggregate(json, (part, name) => char.IsDigit(name[0]) ? part[int.Parse(name, null)] : part.GetProperty(name));

    public static List<JsonElement> Items(this JsonElement json, string path = "items") => [.. json.At(path).EnumerateArray()];

    /// <summary>The values at some paths, parted by spaces. Null is written as a dash.</summary>
    public static string Say(this JsonElement json, params string[] paths) =>
        string.Join(' ', paths.Select(path => json.At(path)).Select(part => part.ValueKind == JsonValueKind.Null ? "-" : part.ToString()));

    public static void AssertFits(this JsonElement json, JsonNode schema)
    {
        var options = new BuildOptions { SchemaRegistry = new SchemaRegistry(), Dialect = global::Json.Schema.Dialect.Draft202012 };
        var result = JsonSchema.FromText(schema.ToJsonString(), options)
            .Evaluate(json, new EvaluationOptions { OutputFormat = OutputFormat.List });
        Assert.True(result.IsValid, string.Join('\n', (result.Details ?? []).SelectMany(
            detail => detail.Errors ?? [], (detail, error) => $"{detail.InstanceLocation}: {error.Value}")));
    }

    /// <summary>"make schemas" writes the file instead.</summary>
    public static void AssertCommitted(string path, JsonNode current)
    {
        var text = current.ToJsonString(new JsonSerializerOptions
        {
            WriteIndented = true,
            Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping
        }) + "\n";
        if (Environment.GetEnvironmentVariable("SIGTEL_WRITE_SCHEMAS") is not null) File.WriteAllText(Repo.At(path), text);
        Assert.True(File.ReadAllText(Repo.At(path)) == text, $"{path} is out of date. Run: make schemas");
    }
}
