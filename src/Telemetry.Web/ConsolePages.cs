using Microsoft.Net.Http.Headers;
using Telemetry.Web.Http;

namespace Telemetry.Web;

/// <summary>The console's own files, which are built into this assembly. They hold no data, so anyone may fetch them.</summary>
internal static class ConsolePages
{
    private static readonly string[] Pages =
        ["/", "/findings/{id}", "/replay", "/history/{view?}", "/recorders", "/reports/{id?}", "/inspections"];

    private static readonly EntityTagHeaderValue Build = new($"\"{typeof(ConsolePages).Module.ModuleVersionId:N}\"");

    public static void Map(WebApplication app)
    {
        foreach (var page in Pages) app.MapGet(page, http => SendAsync(http, "index.html"));
        app.MapGet("/assets/{name}", http => SendAsync(http, (string)http.Request.RouteValues["name"]!));
    }

    private static Task SendAsync(HttpContext http, string name)
    {
        var file = typeof(ConsolePages).Assembly.GetManifestResourceStream($"console/{name}")
            ?? throw Problem.Missing("name", "The console has no such file.");
        http.Response.Headers.CacheControl = "no-cache";
        var type = Path.GetExtension(name) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".svg" => "image/svg+xml",
            ".woff2" => "font/woff2",
            _ => "text/plain; charset=utf-8",
        };
        return Results.Stream(file, type, entityTag: Build).ExecuteAsync(http);
    }
}
