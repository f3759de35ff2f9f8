using Deque.AxeCore.Commons;
using Microsoft.Playwright;

namespace Telemetry.Tests;

public sealed class EveryPageTests : BrowserTest
{
    // Axe's own driver would open a second page, and load Axe twice, for each check.
    private const string SeriousFaults = """
        async (rules) => (await axe.run(document, { resultTypes: ["violations"], ...(rules && { runOnly: rules }) })).violations
            .filter((fault) => ["serious", "critical"].includes(fault.impact))
            .map((fault) => `${fault.help}: ${fault.nodes[0].html}`)
        """;

    // An answer is dimmed while it is being fetched again, which on a busy machine may be just as its contrast is measured.
    private const string Undim = """
        () => {
            const sheet = new CSSStyleSheet();
            sheet.replaceSync(".answer { opacity: 1 !important; transition: none !important }");
            document.adoptedStyleSheets = [sheet];
        }
        """;

    private static readonly string Axe = new BundledAxeScriptProvider().GetScript();

    /// <summary>A theme changes only colors, so every rule is run in one theme, and the rules about color in both.</summary>
    private static readonly (ColorScheme Theme, string[]? Rules)[] Checks =
        [(ColorScheme.Dark, null), (ColorScheme.Light, ["color-contrast", "link-in-text-block"])];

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
            await page.EvaluateAsync(Undim);
            await page.EvaluateAsync(Axe);
            foreach (var (theme, rules) in Checks)
            {
                await page.EmulateMediaAsync(new() { ColorScheme = theme });
                await Expect(page.GetByText(shows).First).ToBeVisibleAsync();
                Assert.Empty((await page.EvaluateAsync<string[]>(SeriousFaults, rules)).Select(fault => $"{path}, {theme}: {fault}"));
            }
        }

        // The checks can fail.
        await page.EvaluateAsync("""document.body.insertAdjacentHTML("beforeend", "<button></button>")""");
        Assert.NotEmpty(await page.EvaluateAsync<string[]>(SeriousFaults, null));
    }
}
