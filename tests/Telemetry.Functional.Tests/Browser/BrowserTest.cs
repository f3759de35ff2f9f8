using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Telemetry.Tests;

/// <summary>Drives the console in real Chromium. A script error, or a request that leaves this machine, fails the test.</summary>
public abstract class BrowserTest : LiveTest, IAsyncLifetime
{
    private readonly ConcurrentQueue<string> _faults = [];
    private IPlaywright _playwright = null!;
    private IBrowser _browser = null!;

    public async Task InitializeAsync()
    {
        Assertions.SetDefaultExpectTimeout(60_000);
        _playwright = await Playwright.CreateAsync();
        _browser =
            await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = Tools.Find("chromium", "chromium-browser", "google-chrome") });
    }

    public async Task DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
        Assert.Empty(_faults);
    }

    private protected static ILocatorAssertions Expect(ILocator locator) => Assertions.Expect(locator);

    private protected static ILocator Button(IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    /// <summary>A page in a browser profile of its own.</summary>
    private protected async Task<IPage> OpenAsync(string url, ColorScheme theme = ColorScheme.Dark)
    {
        var context =
            await _browser.NewContextAsync(new() { ColorScheme = theme, ReducedMotion = ReducedMotion.Reduce, TimezoneId = "Asia/Tokyo" });
        context.SetDefaultTimeout(60_000);
        await context.RouteAsync(address => !new Uri(address).IsLoopback, route =>
        {
            _faults.Enqueue($"It asked for {route.Request.Url}");
            return route.AbortAsync();
        });
        var page = await context.NewPageAsync();
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Text.Contains("Content Security Policy", StringComparison.Ordinal)) _faults.Enqueue(message.Text);
        };
        await page.GotoAsync(url);
        return page;
    }
}
