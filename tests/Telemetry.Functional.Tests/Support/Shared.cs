using Microsoft.Playwright;

namespace Telemetry.Tests;

/// <summary>Servers that all tests share, each started on first need. A test that stops one must start its own.</summary>
internal static class Shared
{
    private static readonly Lazy<ClickHouseProcess> Server = new(() =>
    {
        var server = new ClickHouseProcess();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => server.Dispose();
        return server;
    });

    // Playwright's driver closes the browser when this process ends.
    private static readonly Lazy<Task<IBrowser>> Chromium = new(() => Task.Run(async () =>
    {
        var playwright = await Playwright.CreateAsync();
        return await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Tools.Find("chromium", "chromium-browser", "google-chrome"),

            // With no graphics card, Chromium would imitate one at great cost.
            Args = ["--disable-gpu", "--disable-software-rasterizer"],
        });
    }));

    /// <summary>Each test takes a database of its own, with <see cref="ClickHouseProcess.NewStore"/>.</summary>
    public static ClickHouseProcess ClickHouse => Server.Value;

    /// <summary>Each test takes a profile of its own.</summary>
    public static Task<IBrowser> Browser => Chromium.Value;
}
