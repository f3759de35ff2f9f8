using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Telemetry.Tests;

public sealed class EveryPageTests : BrowserTest
{
    private static readonly AxeRunOptions AllRules = new() { ResultTypes = [ResultType.Violations] };

    /// <summary>A theme changes only colors, so only the rules about color are run again.</summary>
    private static readonly AxeRunOptions ColorRules = new()
    {
        ResultTypes = [ResultType.Violations],
        RunOnly = new RunOnlyOptions { Type = "rule", Values = ["color-contrast", "link-in-text-block"] },
    };

    [Fact]
    public async Task Each_page_shows_its_data_and_passes_the_accessibility_checks_in_both_themes()
    {
        var service = Serve(Repo.At("samples/territory.yaml"), "--test-records", Repo.At("samples/test-records.csv"));
        service.Accept(File.ReadLines(Repo.At("samples/events.csv")));
        Eventually(() => Assert.NotEmpty(service.Findings("rule=recorder.gap")));
        Eventually(() => Assert.NotEmpty(service.Json("/api/v1/reports").Items()));
        (string Path, string Shows)[] pages =
        [
            ("/", "Feed behind"),
            ($"/findings/{service.Findings("rule=route-release.time-locking")[0].Say("id")}", "limit 54 s"),
            ("/findings/none", "There is no such finding."),
            ("/replay", "Choose a territory and a site"),
            ("/replay?territory=line-1&site=XING&from=2026-03-02T12:05:00Z", "Track BT occupied"),
            ("/history", "showed clear for"),
            ("/history?q=nothing+like+this", "No findings match"),
            ("/history?from=soon", "'from' must be a time"),
            ("/history/tracks", "The worst track circuits"),
            ("/history/releases", "Signal 2WB at W1"),
            ("/history/throws", "Switch 1 at W2"),
            ("/history/warnings", "No timer is drifting"),
            ("/recorders", "L1-DRAW"),
            ("/reports", "Overdue by"),
            ("/reports?period=2026-03", "Not yet entered"),
            ($"/reports/{service.Json("/api/v1/reports").Say("items.0.id")}", "Aspect intended"),
            ("/inspections", "maintainer 14"),
        ];
        var page = await OpenAsync(service.Url);

        foreach (var (path, shows) in pages)
        {
            await page.GotoAsync(service.Url + path);
            foreach (var (theme, rules) in new[] { (ColorScheme.Dark, AllRules), (ColorScheme.Light, ColorRules) })
            {
                await page.EmulateMediaAsync(new() { ColorScheme = theme });
                await Expect(page.GetByText(shows).First).ToBeVisibleAsync();
                var faults = (await page.RunAxe(rules)).Violations.Where(violation => violation.Impact is "serious" or "critical");
                Assert.Empty(faults.Select(fault => $"{path}, {theme}: {fault.Help}: {fault.Nodes[0].Html}"));
            }
        }
    }
}
