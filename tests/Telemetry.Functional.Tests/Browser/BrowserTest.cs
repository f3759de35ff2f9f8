using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Telemetry.Tests;

/// <summary>Drives the console in real Chromium. A script error, or a request that leaves this machine, fails the test.</summary>
public abstract class BrowserTest : LiveTest, IAsyncLifetime
{
    private readonly ConcurrentQueue<string> _faults = [];
    private readonly List<IBrowserContext> _profiles = [];

    public Task InitializeAsync()
    {
        Assertions.SetDefaultExpectTimeout(60_000);
        return Shared.Browser;
    }

    public async Task DisposeAsync()
    {
        foreach (var profile in _profiles) await profile.DisposeAsync();
        Assert.Empty(_faults);
    }

    private protected static ILocatorAssertions Expect(ILocator locator) => Assertions.Expect(locator);

    private protected static ILocator Button(IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    /// <summary>A page in a browser profile of its own.</summary>
    private protected async Task<IPage> OpenAsync(string url)
    {
        var browser = await Shared.Browser;
        var context = await browser.NewContextAsync(
            new() { ColorScheme = ColorScheme.Dark, ReducedMotion = ReducedMotion.Reduce, TimezoneId = "Asia/Tokyo" });
        _profiles.Add(context);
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
