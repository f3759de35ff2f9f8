using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Telemetry.Formats;
using Telemetry.Model.Serialization;
using Telemetry.Web.Access;
using Telemetry.Web.Http;

namespace Telemetry.Web.Routing;

/// <summary>One request that has been let in.</summary>
internal sealed class Call(HttpContext http, Caller? caller)
{
    public const int NoteLength = 2000;

    private const int BodyBytes = 256 * 1024;
    private const int NameLength = 100;

    public static Parameter<string?> By { get; } =
        Parameter.Text("by", "Who is doing this. It is used only where the service has no sign-in, and is stored as unverified.");

    public HttpContext Http { get; } = http;

    /// <summary>Null on a public route, for someone who has not signed in.</summary>
    public Caller? Caller { get; } = caller;

    public CancellationToken Cancel => Http.RequestAborted;

    public string Who => Caller?.Name ?? (Get(By) is { } name ? $"{Required(name, By.Name, NameLength)} (unverified)" : "local user");

    public static string Required(string? text, string field, int most = NoteLength) =>
        Optional(text, field, most) is { Length: > 0 } given ? given : throw Problem.In(field, "given");

    public static string Optional(string? text, string field, int most = NoteLength) =>
        text?.Length > most ? throw Problem.In(field, $"at most {most} characters")
        : text?.Any(letter => char.IsControl(letter) && letter is not ('\n' or '\r' or '\t')) == true
            ? throw Problem.In(field, "free of control characters")
        : text?.Trim() ?? "";

    public T Get<T>(Parameter<T> parameter) =>
        Http.Request.RouteValues[parameter.Name] is string inPath ? parameter.Parse(inPath) : Http.Request.Query[parameter.Name] switch
        {
            [] or [""] => parameter.Usual,
            [{ } one] => parameter.Parse(one),
            _ => throw Problem.In(parameter.Name, "given once"),
        };

    public bool Has(Parameter parameter) => Http.Request.Query[parameter.Name] is not ([] or [""]);

    /// <summary>A misspelled filter would otherwise answer with everything.</summary>
    public void RefuseOthers(IReadOnlyList<Parameter> parameters)
    {
        string[] known = [.. parameters.Select(parameter => parameter.Name)];
        if (Http.Request.Query.Keys.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new Problem(
                StatusCodes.Status400BadRequest, $"There is no parameter '{unknown}'. {Problems.Choose(unknown, known)}", unknown);
        }
    }

    public async Task<T> BodyAsync<T>()
    {
        if (!Http.Request.HasJsonContentType())
            throw new Problem(StatusCodes.Status415UnsupportedMediaType, "Content-Type must be application/json.");
        Http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = BodyBytes;
        try
        {
            using var body = await JsonDocument.ParseAsync(Http.Request.Body, cancellationToken: Cancel);
            RequireFields(body.RootElement, typeof(T));
            return body.Deserialize<T>(Json.Options)!;
        }
        catch (JsonException e) when (e.Path is ['$', '.', .. var field])
        {
            throw new Problem(StatusCodes.Status400BadRequest, $"'{field}' is not of the kind that /openapi/v1.json describes.", field);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw new Problem(StatusCodes.Status400BadRequest, $"The body is not JSON: {e.Message}");
        }
        catch (BadHttpRequestException e)
        {
            throw new Problem(e.StatusCode, e.Message);
        }
    }

    /// <summary>The serializer would find the same faults, but would not say which field has them.</summary>
    private static void RequireFields(JsonElement body, Type type)
    {
        if (body.ValueKind != JsonValueKind.Object) throw new Problem(StatusCodes.Status400BadRequest, "The body must be a JSON object.");
        var fields = Json.Options.GetTypeInfo(type).Properties;
        string[] known = [.. fields.Select(field => field.Name)];
        if (body.EnumerateObject().Select(field => field.Name).Except(known).FirstOrDefault() is { } unknown)
        {
            throw new Problem(
                StatusCodes.Status400BadRequest, $"There is no field '{unknown}'. {Problems.Choose(unknown, known)}", unknown);
        }

        foreach (var field in fields.Where(field => !field.IsGetNullable))
        {
            var given = body.TryGetProperty(field.Name, out var value);
            if (given ? value.ValueKind == JsonValueKind.Null : field.AssociatedParameter?.HasDefaultValue != true)
                throw Problem.In(field.Name, "given");
        }
    }
}
