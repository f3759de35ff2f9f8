using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Web;

/// <summary>
/// Logs to standard error and /metrics always; all three signals over OTLP where the usual OTEL_ variables name an endpoint.
/// </summary>
internal static class Observability
{
    public static void Add(WebApplicationBuilder builder, Instruments instruments)
    {
        // No other variable is let in: some would have the web server listen elsewhere.
        var variables = Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
            .ToDictionary(name => name, Environment.GetEnvironmentVariable);
        builder.Configuration.AddInMemoryCollection(variables);

        builder.Logging.SetMinimumLevel(LogLevel.Warning).AddFilter(Instruments.Name, LogLevel.Information)
            // A failure to start is thrown as well as logged, and is reported once, plainly.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddSimpleConsole(console =>
                (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "yyyy-MM-ddTHH:mm:ss.fffZ "));

        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(Instruments.Name).AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics.AddMeter(Instruments.Name, "System.Runtime", "Microsoft.AspNetCore.Hosting")
                .AddView(instrument => instruments.IsOfAnotherService(instrument) ? MetricStreamConfiguration.Drop : null)
                .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0));
        if (!variables.Keys.Any(name =>
            name.StartsWith("OTEL_EXPORTER_OTLP_", StringComparison.Ordinal) && name.EndsWith("ENDPOINT", StringComparison.Ordinal)))
        {
            return;
        }

        telemetry.WithTracing(tracing => tracing.AddSource(Instruments.Name, "Microsoft.AspNetCore"))
            .WithLogging(_ => { }, logging => logging.IncludeFormattedMessage = true)
            .UseOtlpExporter();
    }
}
