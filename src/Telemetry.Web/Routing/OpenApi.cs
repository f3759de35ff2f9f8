using System.Text.Json.Nodes;
using Telemetry.Reports;
using Telemetry.Web.Access;
using Telemetry.Web.Http;

namespace Telemetry.Web.Routing;

/// <summary>Describes the routes as OpenAPI 3.1.</summary>
internal static class OpenApi
{
    public static JsonObject Describe(IEnumerable<Operation> operations)
    {
        var (paths, schemas) = (new JsonObject(), new JsonSchemas("#/components/schemas/"));
        foreach (var operation in operations)
            (paths[operation.Path] ??= new JsonObject())[operation.Method.ToLowerInvariant()] = Describe(operation, schemas);
        return new JsonObject
        {
            ["openapi"] = "3.1.0",
            ["info"] = new JsonObject { ["title"] = "sigtel", ["version"] = "1" },
            ["paths"] = paths,
            ["components"] = new JsonObject
            {
                ["schemas"] = schemas.Definitions,
                ["securitySchemes"] = new JsonObject
                {
                    ["token"] = new JsonObject { ["type"] = "http", ["scheme"] = "bearer" },
                    ["session"] = new JsonObject { ["type"] = "apiKey", ["in"] = "cookie", ["name"] = SignIn.Cookie },
                },
            },
        };
    }

    private static JsonObject Describe(Operation operation, JsonSchemas schemas)
    {
        JsonObject Content(Type? json, IEnumerable<string> others, string jsonType = "application/json") => json is null
            ? new JsonObject(others.Select(type => KeyValuePair.Create<string, JsonNode?>(type, new JsonObject())))
            : new JsonObject { [jsonType] = new JsonObject { ["schema"] = schemas.Of(json) } };
        JsonObject Scheme(string name) => new() { [name] = new JsonArray(operation.Role?.Word()) };

        var described = new JsonObject
        {
            ["summary"] = operation.Summary,
            ["security"] = operation.Role is null ? [] : new JsonArray(Scheme("token"), Scheme("session")),
            ["parameters"] = new JsonArray([.. operation.Parameters.Select(parameter => Describe(parameter, operation.Path))]),
            ["responses"] = new JsonObject
            {
                [$"{operation.Status}"] =
                    new JsonObject { ["description"] = "Done.", ["content"] = Content(operation.Answer, operation.Gives) },
                ["default"] = new JsonObject
                {
                    ["description"] = "Not done.",
                    ["content"] = Content(typeof(ProblemDetail), [], Problem.ContentType),
                },
            },
        };
        if (operation.Body is not null || operation.Takes.Count > 0)
            described["requestBody"] = new JsonObject { ["required"] = true, ["content"] = Content(operation.Body, operation.Takes) };
        return described;
    }

    private static JsonObject Describe(Parameter parameter, string path)
    {
        var (inPath, schema) =
            (path.Contains($"{{{parameter.Name}}}", StringComparison.Ordinal), new JsonObject { ["type"] = parameter.Type });
        if (parameter.Choices is { } choices) schema["enum"] = new JsonArray([.. choices.Select(choice => (JsonNode)choice)]);
        return new JsonObject
        {
            ["name"] = parameter.Name,
            ["in"] = inPath ? "path" : "query",
            ["required"] = inPath,
            ["description"] = parameter.Meaning,
            ["schema"] = schema,
        };
    }
}
