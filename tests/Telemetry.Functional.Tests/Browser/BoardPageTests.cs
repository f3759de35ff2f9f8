using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Telemetry.Tests;

public sealed partial class BoardPageTests : BrowserTest
{
    [Fact]
    public async Task A_fault_appears_is_acknowledged_is_replayed_and_is_still_acknowledged_after_a_restart()
    {
        var service = ServeApart();
        var page = await OpenAsync(service.Url);
        await Expect(page.GetByText("This board cannot see the railway")).ToBeVisibleAsync();
        await page.EvaluateAsync("window.neverReloaded = true");

        service.Accept(Lines("bridge-unlocked"));
        var alert = page.GetByRole(AriaRole.Listitem);
        await Expect(alert).ToContainTextAsync("while bridge SPAN was not locked");
        await page.GetByLabel("Your name").FillAsync("Desk 4");
        await Button(page, "Acknowledge").ClickAsync();
        await Expect(alert).ToContainTextAsync("AcknowledgedDesk 4 (unverified)");

        await alert.GetByRole(AriaRole.Link).ClickAsync();
        await Expect(page.GetByText("FRA defect code 236-0312-01")).ToBeVisibleAsync();
        var (span, playhead) = (page.Locator("[data-element='bridge:DRAW/SPAN']"), page.Locator(".playhead"));
        await Expect(span).ToHaveAttributeAsync("data-state", "not safe");
        await Expect(playhead).ToHaveTextAsync("2026-03-02 07:00:30.000 EST");
        await page.Keyboard.PressAsync("ArrowLeft");
        await Expect(span).ToHaveAttributeAsync("data-state", "safe");
        await page.Keyboard.PressAsync("ArrowRight");
        await Expect(span).ToHaveAttributeAsync("data-state", "not safe");
        await page.GetByRole(AriaRole.Slider).FillAsync("0");
        await Expect(span).ToHaveAttributeAsync("data-state", "safe");
        await page.GetByLabel("Speed").SelectOptionAsync("60");
        await Button(page, "Play").ClickAsync();
        await Expect(span).ToHaveAttributeAsync("data-state", "not safe");
        Assert.True(await page.EvaluateAsync<bool>("window.neverReloaded"));

        service.Kill();
        await page.GotoAsync(ServeAgain(service).Url);
        await Expect(alert).ToContainTextAsync("AcknowledgedDesk 4 (unverified)");
    }

    [Fact]
    public async Task The_board_says_when_it_is_cut_off_and_misses_nothing_when_it_is_back()
    {
        var service = ServeApart();
        service.Accept([$"{Now},XING,HEARTBEAT,1"]);
        var page = await OpenAsync($"{service.Url}/?least=warning");
        await Expect(page.GetByText("Events are arriving and are being judged.")).ToBeVisibleAsync();

        // A frozen service keeps its connections open, so only its silence can show it.
        service.Signal("STOP");
        await Expect(page.GetByText("Connection lost")).ToBeVisibleAsync();
        await Expect(page.GetByText("This board cannot see the railway")).ToBeVisibleAsync();
        await Assertions.Expect(page).ToHaveTitleAsync(NotLive());

        // The fault comes and goes while the browser is away, and the service restarts besides.
        await page.Context.SetOfflineAsync(true);
        service.Signal("CONT");
        service.Accept(Lines("loss-of-shunt"));
        Eventually(() => Assert.NotEmpty(service.Findings("rule=loss-of-shunt")));
        service.Kill();
        ServeAgain(service, null, "--feed-timeout", "1s");
        await page.Context.SetOfflineAsync(false);

        await Expect(page.GetByRole(AriaRole.Listitem)).ToContainTextAsync("Track 1T at W1 showed clear for 2.4 s");
        await Expect(page.GetByText("Connection lost")).ToBeHiddenAsync();
        await Expect(page.GetByText("Feed dead")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task Filters_are_kept_in_the_url_and_names_and_reasons_stay_text()
    {
        const string Markup = "<img src=x onerror=alert(1)>";
        var service = Serve(QuickTerritories("Harbor Draw", $"'{Markup}'"));
        service.Accept([.. Lines("bridge-unlocked"), .. Lines("loss-of-shunt")]);
        var page = await OpenAsync(service.Url);
        var alerts = page.GetByRole(AriaRole.Listitem);
        await Expect(alerts).ToHaveCountAsync(2);

        await page.GetByLabel("Territory").SelectOptionAsync("prairie");
        await page.ReloadAsync();
        await Expect(alerts).ToHaveCountAsync(1);
        await page.GetByText("1 unacknowledged critical alert outside this view").ClickAsync();
        await Expect(alerts.First).ToContainTextAsync($"Signal 4E at {Markup} showed");

        await Button(page, "Shelve").First.ClickAsync();
        await page.GetByLabel("Reason").FillAsync(Markup);
        await page.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Button, new() { Name = "Shelve" }).ClickAsync();
        await Button(page, "Shelved 1").ClickAsync();
        await Expect(page.Locator("td.prose")).ToHaveTextAsync(Markup);
        await Expect(page.Locator("main img")).ToHaveCountAsync(0);
        await Button(page, "Unshelve").ClickAsync();

        await Button(page, "Plan maintenance").ClickAsync();
        var dialog = page.GetByRole(AriaRole.Dialog);
        await dialog.GetByLabel("Site").SelectOptionAsync("XING");
        var day = DateTime.UtcNow.AddDays(3).ToString("yyyy-MM-dd", null);
        await dialog.GetByLabel("From").FillAsync($"{day}T09:30");
        await dialog.GetByLabel("Reason").FillAsync("Tamping");
        await Button(page, "Plan this work").ClickAsync();
        await Button(page, "Maintenance 1").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Table)).ToContainTextAsync($"{day} 09:30:00 E");
    }

    [Fact]
    public async Task The_page_of_a_lost_train_names_it_and_the_train_behind()
    {
        var service = Serve(Scenes.Territory("cowan"));
        service.Accept(Scenes.Lines("cowan"));
        var page = await OpenAsync(service.Url);

        await page.GetByRole(AriaRole.Link, new() { Name = "A train vanished" }).ClickAsync();

        var facts = page.Locator(".facts");
        await Expect(facts).ToContainTextAsync("TrainFirst seen on L/1T, 2026-03-02 12:00:30 UTCRunning toward 5T");
        await Expect(facts).ToContainTextAsync("Train behindFirst seen on L/1T, 2026-03-02 12:07:55 UTC");
    }

    [Fact]
    public async Task A_critical_alert_sounds_once_sound_is_on()
    {
        var service = Serve();
        var page = await OpenAsync(service.Url);
        await page.EvaluateAsync("() => { window.pitches = []; "
            + "OscillatorNode.prototype.start = function () { pitches.push(this.frequency.value) }; "
            + "OscillatorNode.prototype.stop = () => {} }");
        await Button(page, "Sound off").ClickAsync();
        service.Accept(Lines("loss-of-shunt"));
        await Expect(page.GetByRole(AriaRole.Listitem)).ToHaveCountAsync(1);
        Assert.DoesNotContain(880, await page.EvaluateAsync<int[]>("pitches"));

        service.Accept(Lines("bridge-unlocked"));

        await Expect(page.GetByRole(AriaRole.Listitem)).ToHaveCountAsync(2);
        Eventually(() => Assert.Contains(880, page.EvaluateAsync<int[]>("pitches").GetAwaiter().GetResult()));
    }

    [GeneratedRegex("^NOT LIVE")]
    private static partial Regex NotLive();
}
