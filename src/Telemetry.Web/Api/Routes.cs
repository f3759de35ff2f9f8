namespace Telemetry.Web;

internal static class Routes
{
    public static void Map(WebApplication app, LiveService service, CancellationToken stopping)
    {
        app.MapPost("/api/v1/events", http => PostEvents.HandleAsync(http, service));
        app.MapGet("/api/v1/findings", http => ListFindings.HandleAsync(http, service.Findings));
        app.MapGet("/api/v1/findings/stream", http => StreamFindings.HandleAsync(http, service.Stream, stopping));
        app.MapGet("/healthz", http => Reply.JsonAsync(http, json => json.WriteString("status", "alive")));
        app.MapGet("/readyz", http => ReadyAsync(http, service));
        app.MapPrometheusScrapingEndpoint("/metrics");
    }

    private static Task ReadyAsync(HttpContext http, LiveService service)
    {
        List<string> troubles = [.. service.Troubles];
        if (troubles.Count > 0) return Problem.WriteAsync(http, StatusCodes.Status503ServiceUnavailable, string.Join(' ', troubles));
        return Reply.JsonAsync(http, json =>
        {
            json.WriteString("status", "ready");
            if (service.TerritoryFault is { } fault) json.WriteString("warning", $"The old territories are still in force. {fault}");
        });
    }
}
