using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Telemetry.Storage;

namespace Telemetry.Web;

internal sealed record ServerOptions(LiveOptions Live, StoreAddress Store, string Urls, long? Retention);

/// <summary>The live service behind its HTTP routes, from start to drained.</summary>
internal static partial class Server
{
    public static async Task RunAsync(ServerOptions options, TimeProvider clock, CancellationToken stop)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(Loopback.RequireUrls(options.Urls)).ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            (kestrel.Limits.MaxRequestBodySize, kestrel.Limits.MaxConcurrentConnections) = (Limits.RequestBytes, Limits.Connections);
        });
        builder.Services.AddRoutingCore().Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(5));
        Observability.Add(builder);
        await using var app = builder.Build();

        using var instruments = new Instruments();
        var context = new LiveContext(
            new NameTable(), clock, app.Services.GetRequiredService<ILoggerFactory>().CreateLogger(Instruments.Name), instruments);
        var territories = new TerritoryWatcher(context, options.Live.TerritoryPath);
        using var store = await OpenAsync(options, context, stop);
        if (store is null) return;
        using var service = new LiveService(context, options.Live, territories, store);

        app.Use(Loopback.RefuseForeignHostAsync);
        app.Use(Problem.CatchAsync);
        app.UseRouting();
        Routes.Map(app, service, app.Lifetime.ApplicationStopping);
        await app.StartAsync(CancellationToken.None);
        foreach (var url in app.Urls) Listening(context.Log, url);

        // Requests that are waiting for their events to be durable finish before the pipeline drains.
        using var drain = new CancellationTokenSource();
        var running = service.RunAsync(drain.Token);
        await Task.WhenAny(running, Task.Delay(Timeout.Infinite, stop));
        await app.StopAsync(CancellationToken.None);
        await drain.CancelAsync();
        await running;
    }

    /// <summary>A server that is away is waited for, as it would be once running. Null if told to stop meanwhile.</summary>
    private static async Task<Store?> OpenAsync(ServerOptions options, LiveContext context, CancellationToken stop)
    {
        for (var warnings = new Warnings(context); !stop.IsCancellationRequested;)
        {
            Store? store = null;
            try
            {
                store = await Store.OpenAsync(options.Store, create: true, warnings.Warn, stop);
                await Retention.SetAsync(store, options.Retention, stop);
                return store;
            }
            catch (Exception e)
            {
                store?.Dispose();
                if (stop.IsCancellationRequested) break;
                if (e is not StoreException { Unreachable: true }) throw;
                warnings.Warn($"Waiting for the store. {e.Message}");
            }

            await Task.Delay(TimeSpan.FromSeconds(1), context.Clock, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return null;
    }

    [LoggerMessage(LogLevel.Information, "Listening on {Url}")]
    private static partial void Listening(ILogger log, string url);
}
