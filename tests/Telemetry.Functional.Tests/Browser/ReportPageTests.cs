using Microsoft.Playwright;
using UglyToad.PdfPig;

namespace Telemetry.Tests;

public sealed class ReportPageTests : BrowserTest
{
    [Fact]
    public async Task A_report_is_drafted_unasked_and_is_taken_from_draft_to_filed()
    {
        var service = Serve();
        var page = await OpenAsync($"{service.Url}/reports");
        await Expect(page.GetByText("No open reports")).ToBeVisibleAsync();
        await page.GetByLabel("Your name").FillAsync("Signal manager");

        service.Accept(Lines("green-lit-for-yellow"));
        await page.GetByRole(AriaRole.Link, new() { Name = "showed clear when approach was intended" }).ClickAsync();
        var status = page.Locator(".status");
        await Expect(status).ToHaveTextAsync("Draft");
        await Expect(page.GetByText("1 false-proceed report is overdue.")).ToBeVisibleAsync();
        await Expect(page.GetByLabel("Cause", new() { Exact = true })).ToBeEmptyAsync();

        await page.GetByLabel("Kind of cause").SelectOptionAsync("wiring-error");
        await page.GetByLabel("Cause", new() { Exact = true }).FillAsync("Lamp wires <crossed> in the case.");
        await page.GetByLabel("Corrective action").FillAsync("Rewired and tested.");
        await page.GetByLabel("Reporting officer").FillAsync("Director of signals");
        await Button(page, "Save").ClickAsync();
        await Expect(page.Locator(".trail")).ToContainTextAsync("Signal manager (unverified) edited");
        await Button(page, "Confirm").ClickAsync();
        await Expect(status).ToHaveTextAsync("Confirmed");
        await Button(page, "Mark as filed").ClickAsync();
        await page.GetByLabel("Filed on").FillAsync("2026-03-09");
        await Button(page, "Freeze it as filed").ClickAsync();

        await Expect(status).ToHaveTextAsync("Filed");
        await Expect(page.GetByRole(AriaRole.Main).GetByRole(AriaRole.Button)).ToHaveCountAsync(0);
        await Expect(page.GetByText("report is overdue")).ToBeHiddenAsync();
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByRole(AriaRole.Link, new() { Name = "PDF" }).ClickAsync());
        using var pdf = PdfDocument.Open(await download.PathAsync());
        var words = string.Join(' ', pdf.GetPage(1).GetWords().Select(word => word.Text));
        Assert.Contains("Filed March 9, 2026", words, StringComparison.Ordinal);
        Assert.Contains("Wiring error. Lamp wires <crossed> in the case.", words, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_phantom_aspect_is_entered_by_hand_and_an_accident_shows_its_deadline()
    {
        var page = await OpenAsync($"{Serve().Url}/reports");
        await Button(page, "Enter a failure by hand").ClickAsync();
        var dialog = page.GetByRole(AriaRole.Dialog);
        await dialog.GetByLabel("Site").SelectOptionAsync("MP12");
        await dialog.GetByLabel("When").FillAsync("2026-07-04T18:45");
        await dialog.GetByLabel("Device").FillAsync("Signal 121");
        await dialog.GetByLabel("What was seen").FillAsync("Low sun lit the green unit.");
        await Button(page, "Draft the report").ClickAsync();
        await Expect(page.GetByText("2026-07-04T22:45:00.000Z")).ToBeVisibleAsync();

        await Button(page, "Flag an accident").ClickAsync();
        await dialog.GetByLabel("The railroad learned of it").FillAsync("2026-07-04T19:00");
        await Button(page, "Record it").ClickAsync();

        await Expect(page.GetByText("within 24 hours of learning of it: by 2026-07-05 19:00:00 EDT")).ToBeVisibleAsync();
        await Expect(page.GetByText("1 accident must be telephoned to the FRA")).ToBeVisibleAsync();
    }
}
