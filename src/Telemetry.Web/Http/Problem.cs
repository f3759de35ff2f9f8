using System.Text.Json.Serialization;
using Microsoft.AspNetCore.WebUtilities;

namespace Telemetry.Web.Http;

/// <param name="Parameter">The parameter or field at fault, where there is one.</param>
internal sealed record ProblemDetail(
    string Title, int Status, string Detail,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Parameter = null);

/// <summary>A request that cannot be served, answered as RFC 9457 describes.</summary>
internal sealed class Problem(int status, string detail, string? parameter = null) : Exception(detail)
{
    public const string ContentType = "application/problem+json";

    private int Status { get; } = status;

    private string? Parameter { get; } = parameter;

    public static Problem In(string parameter, string expected) =>
        new(StatusCodes.Status400BadRequest, $"'{parameter}' must be {expected}.", parameter);

    public static Problem Missing(string parameter, string detail) => new(StatusCodes.Status404NotFound, detail, parameter);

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
        (http.Response.StatusCode, http.Response.Headers.ContentDisposition) = (status, default);
        if (status is StatusCodes.Status503ServiceUnavailable or StatusCodes.Status429TooManyRequests)
            http.Response.Headers.RetryAfter = "5";
        if (status == StatusCodes.Status401Unauthorized) http.Response.Headers.WWWAuthenticate = "Bearer";
        return Reply.JsonAsync(http, new ProblemDetail(ReasonPhrases.GetReasonPhrase(status), status, detail, parameter), ContentType);
    }
}
