using Microsoft.Playwright;

namespace Telemetry.Tests;

/// <summary>Servers that all tests share, from first need until this process ends. A test that stops one starts its own.</summary>
internal static class Shared
{
    private static readonly Lazy<ClickHouseProcess> Server = new(() => new ClickHouseProcess());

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

    /// <summary>Each test takes a database of its own, with <see cref="LiveTest.NewDatabase"/>.</summary>
    public static ClickHouseProcess ClickHouse => Server.Value;

    /// <summary>Each test takes a profile of its own.</summary>
    public static Task<IBrowser> Browser => Chromium.Value;
}
