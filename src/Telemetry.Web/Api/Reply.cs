using System.Text.Json;
using Microsoft.AspNetCore.WebUtilities;

namespace Telemetry.Web;

internal static class Reply
{
    /// <param name="fields">Writes the fields of the one object.</param>
    public static async Task JsonAsync(HttpContext http, Action<Utf8JsonWriter> fields, string contentType = "application/json")
    {
        (http.Response.ContentType, http.Response.Headers.XContentTypeOptions) = (contentType, "nosniff");
        await using var json = new Utf8JsonWriter(http.Response.Body, FindingJson.Options);
        json.WriteStartObject();
        fields(json);
        json.WriteEndObject();
    }
}

/// <summary>A request that cannot be served, answered as RFC 9457 describes.</summary>
internal sealed class Problem(int status, string detail, string? parameter = null) : Exception(detail)
{
    private int Status { get; } = status;

    private string? Parameter { get; } = parameter;

    public static Problem In(string parameter, string expected) =>
        new(StatusCodes.Status400BadRequest, $"'{parameter}' must be {expected}.", parameter);

    public static async Task CatchAsync(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
            if (http.Response is { HasStarted: false, StatusCode: 404 or 405 })
                await WriteAsync(http, http.Response.StatusCode, $"There is no route {http.Request.Method} {http.Request.Path}.");
        }
        catch (Problem problem)
        {
            await WriteAsync(http, problem.Status, problem.Message, problem.Parameter);
        }
        catch (SigtelException e)
        {
            if (http.Response.HasStarted) http.Abort();
            else await WriteAsync(http, StatusCodes.Status503ServiceUnavailable, e.Message);
        }
    }

    public static Task WriteAsync(HttpContext http, int status, string detail, string? parameter = null)
    {
        http.Response.StatusCode = status;
        if (status == StatusCodes.Status503ServiceUnavailable) http.Response.Headers.RetryAfter = "5";
        return Reply.JsonAsync(
            http,
            json =>
            {
                json.WriteString("title", ReasonPhrases.GetReasonPhrase(status));
                json.WriteNumber("status", status);
                json.WriteString("detail", detail);
                if (parameter is not null) json.WriteString("parameter", parameter);
            },
            "application/problem+json");
    }
}
