using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Telemetry.Storage;
using Telemetry.Storage.Connections;
using Telemetry.Streaming.Actions;
using Telemetry.Streaming.Live;
using Telemetry.Streaming.Runtime;
using Telemetry.Web.Access;
using Telemetry.Web.Alerts;
using Telemetry.Web.Api;
using Telemetry.Web.Http;
using Telemetry.Web.Reporting;

namespace Telemetry.Web;

/// <param name="FeedTimeout">How long with no event makes the board call the feed dead.</param>
internal sealed record ServerOptions(
    LiveOptions Live, StoreAddress Store, string Urls, AccessOptions Access, long? Retention, long FeedTimeout, TestRecords? TestRecords);

/// <summary>The live service behind its HTTP routes, from start to drained.</summary>
internal static partial class Server
{
    public static async Task RunAsync(ServerOptions options, TimeProvider clock, CancellationToken stop)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        var inTheClear = Listening.Configure(builder.WebHost.UseKestrelCore(), options.Urls, options.Access);
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            (kestrel.Limits.MaxRequestBodySize, kestrel.Limits.MaxConcurrentConnections) = (Limits.RequestBytes, Limits.Connections);
        });
        builder.Services.AddRoutingCore().Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(5));
        using var instruments = new Instruments();
        Observability.Add(builder, instruments);
        if (options.Access.Oidc is { } oidc) SignIn.Add(builder.Services, oidc, clock);
        await using var app = builder.Build();

        var context = new LiveContext(
            new NameTable(), clock, app.Services.GetRequiredService<ILoggerFactory>().CreateLogger(Instruments.Name), instruments);
        var territories = new TerritoryWatcher(context, options.Live.TerritoryPath);
        var gate = new Gate(options.Access, options.Access.TokensPath is { } tokens ? new TokenWatcher(context, tokens) : null);
        using var store = await OpenAsync(options, context, stop);
        if (store is null) return;
        var actionLog = new OperatorActionLog(context, store);
        using var service = new LiveService(context, options.Live, territories, store, actionLog, options.Store.IsServer);
        await service.CheckStoreAsync(CancellationToken.None);
        var board = new Board(context, service, store, actionLog);
        await board.RefreshAsync(CancellationToken.None);
        var reports = new ReportWorker(context, service, store);

        app.Use(Problem.CatchAsync);
        app.Use(gate.GuardAsync);
        if (options.Access.Oidc is not null) app.UseAuthentication();
        app.UseRouting();
        Routes.Map(app, new Backing(context, service, store, actionLog, board, reports), gate, options);
        await app.StartAsync(CancellationToken.None);
        foreach (var url in app.Urls) Started(context.Log, url);
        if (inTheClear)
            context.Log.Warning("Tokens and cookies will cross the network unencrypted. Listen on https://, or put a proxy in front.");

        // Requests that are waiting for their events to be durable finish before the pipeline drains.
        using var drain = new CancellationTokenSource();
        var watching = Task.WhenAny(board.RunAsync(drain.Token), reports.RunAsync(drain.Token)).Unwrap();
        var running = service.RunAsync(drain.Token);
        await Task.WhenAny(running, watching, Task.Delay(Timeout.Infinite, stop));
        await app.StopAsync(CancellationToken.None);
        await drain.CancelAsync();
        await running;
        if (watching.IsFaulted) await watching;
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
    private static partial void Started(ILogger log, string url);
}
