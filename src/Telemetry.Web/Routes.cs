using System.Text.Json.Nodes;
using Telemetry.Web.Access;
using Telemetry.Web.Api;
using Telemetry.Web.Routing;

namespace Telemetry.Web;

internal static class Routes
{
    public static void Map(WebApplication app, Backing backing, Gate gate, ServerOptions options)
    {
        var stopping = app.Lifetime.ApplicationStopping;
        var metrics = ((IApplicationBuilder)app).New().UseOpenTelemetryPrometheusScrapingEndpoint(_ => true).Build();
        List<Operation> operations =
        [
            PostEvents.To(backing.Service),
            .. new FindingsApi(backing, stopping).Operations,
            .. new BoardApi(backing, options.FeedTimeout, stopping).Operations,
            .. new ActionsApi(backing).Operations,
            .. new ReplayApi(backing).Operations,
            .. new HistoryApi(backing).Operations,
            .. new RecordersApi(backing).Operations,
            .. new ReportsApi(backing).Operations,
            .. new InspectionsApi(backing, options.TestRecords).Operations,
            .. new ExportApi(backing, stopping).Operations,
            .. new SessionApi(gate).Operations,
            .. new ServiceApi(backing, metrics).Operations,
        ];
        operations.Add(Operation.Get<JsonNode>("/openapi/v1.json", null, "This description.", _ => OpenApi.Describe(operations)));
        operations.ForEach(operation => operation.Map(app, gate));
        ConsolePages.Map(app);
    }
}
