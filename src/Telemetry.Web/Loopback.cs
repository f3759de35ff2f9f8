using System.Net;

namespace Telemetry.Web;

/// <summary>The service has no authentication, so only this machine may reach it.</summary>
internal static class Loopback
{
    public static string[] RequireUrls(string urls) =>
    [
        .. urls.Split([';', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).DefaultIfEmpty(urls).Select(url =>
            Uri.TryCreate(url, UriKind.Absolute, out var uri) && uri is { Scheme: "http", PathAndQuery: "/", UserInfo: "" }
                && IsLoopback(uri.Host)
                ? $"http://{uri.Host}:{uri.Port}"
                : throw new SigtelException(
                    $"Will not listen on {url}. The service has no authentication, so it takes only loopback addresses like http://127.0.0.1:8236.")),
    ];

    /// <summary>A web page can point its own host name at 127.0.0.1, and would then be let in by the browser.</summary>
    public static Task RefuseForeignHostAsync(HttpContext http, RequestDelegate next) => IsLoopback(http.Request.Host.Host)
        ? next(http)
        : Problem.WriteAsync(http, StatusCodes.Status400BadRequest, "The Host header must name this machine's loopback address.");

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
