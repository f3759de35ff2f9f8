using System.Text.Json;
using Telemetry.Reports;

namespace Telemetry.Tests;

public sealed class FilingTests : LiveTest
{
    private static readonly object Details =
        new { cause_kind = "poor-shunt", cause = "Rust", corrective_action = "Rail ground", reporting_officer = "Signal manager" };

    [Fact]
    public async Task A_filed_report_is_not_altered_by_late_data_reprocessing_or_retention_and_what_is_new_is_flagged()
    {
        var service = Serve();
        service.Accept(Lines("loss-releases-switch"));
        var path = $"/api/v1/reports/{Drafted(service)}";
        string Refusal(string route, object body) => JsonElement.Parse(service.Act($"{path}/{route}", body).Body).Say("status", "detail");
        Task<byte[][]> Documents() =>
            Task.WhenAll("json html pdf".Split(' ').Select(format => service.Http.GetByteArrayAsync($"{path}/documents/{format}")));
        var filing = new { status = "filed", filed_on = "2026-03-10" };

        Assert.Equal("409 A report must be confirmed before it is filed.", Refusal("status", filing));
        Assert.StartsWith("409 The evidence has changed", Refusal("status", new { status = "confirmed", evidence_sha256 = "old" }));
        service.Json($"{path}/status", new { status = "confirmed" });
        Assert.EndsWith("first enter the cause, the corrective action and the reporting officer.", Refusal("status", filing));
        service.Json($"{path}/details", Details);
        Assert.StartsWith("400 The date of filing", Refusal("status", filing with { filed_on = "2026-03-01" }));
        service.Json($"{path}/status", filing);
        var filed = await Documents();
        Assert.Empty(service.Json(path).Items("news"));
        Assert.StartsWith("409 The report has been filed", Refusal("details", new { cause = "Something else" }));
        Assert.StartsWith("409 The report has been filed", Refusal("status", new { status = "draft" }));

        service.Accept(["2026-03-02T12:01:22Z,W1,DOOR,1", "2026-03-02T12:02:00Z,W1,1LR,1", "2026-03-02T12:02:01Z,W1,1LR,0"]);
        Eventually(() => Assert.Matches("A finding has been added.*does not list", service.Json(path).Say("news")));
        Assert.Equal(0, service.Stop());
        var corrected =
            QuickTerritories("territory: prairie", "territory: prairie\ndisable: [route-release.early, route-release.occupied]");
        Sigtel.Run("reprocess", "--territory", corrected, "--store", ServedStore).Expect(0);
        service = Serve(corrected, "--retention", "30d");

        Assert.Contains("A finding has been withdrawn", service.Json(path).Say("news"));
        Assert.Equal(filed, await Documents());
        Assert.Equal("filed 2026-03-17 True", Assert.Single(service.Json("/api/v1/reports").Items()).Say("status", "due", "withdrawn"));
        Assert.Equal(
            ["drafted", "confirmed", "edited", "filed"], service.Json(path).Items("report.trail").Select(entry => entry.Say("action")));
        Assert.Equal("Poor shunt 1 W1 (prairie)", service.Json("/api/v1/summaries/2026")
            .Say("by_cause.0.name", "by_cause.0.filed", "by_site.0.name"));
        Assert.Equal(0, service.Stop());
        Assert.Equal(["0"], Sigtel.Query(ServedStore, "SELECT count() FROM events"));
        Sigtel.Run("report", "--store", ServedStore, "--out", Scratch["out"]).Expect(0);
        Assert.Equal(filed[2], await File.ReadAllBytesAsync(Directory.GetFiles(Scratch["out"], "*.pdf").Single()));
    }

    [Fact]
    public void A_dismissal_needs_a_reason_and_lapses_when_another_finding_joins_the_report()
    {
        var service = Serve();
        service.Accept(Lines("loss-releases-switch"));
        var path = $"/api/v1/reports/{Drafted(service)}";
        Assert.Contains("\"parameter\":\"reason\"", service.Act($"{path}/status", new { status = "dismissed" }).Body);

        service.Json($"{path}/status", new { status = "dismissed", reason = "A maintainer's test" });
        Assert.Equal("0 0", service.Json("/api/v1/alerts").Say("reports.open", "reports.overdue"));
        service.Accept(["2026-03-02T12:02:00Z,W1,1LR,1", "2026-03-02T12:02:01Z,W1,1LR,0"]);

        Eventually(() => Assert.Equal("1 1", service.Json("/api/v1/alerts").Say("reports.open", "reports.overdue")));
        Assert.Equal("draft - added to", service.Json(path).Say("report.status", "report.dismissed_reason", "report.trail.2.action"));
    }

    [Fact]
    public void Reminders_come_as_the_due_date_nears_and_an_accident_is_owed_its_call_until_one_is_recorded()
    {
        var service = Serve(QuickTerritories("America/New_York", "America/Chicago"));
        string Enter(int daysAgo) => service.Json("/api/v1/reports", new
        {
            territory = "prairie",
            site = "M1",
            start = Times.Iso(Now - (daysAgo * Times.Day)),
            device = "Signal E",
            description = "A crew saw green in low sun.",
            aspect_shown = "clear",
        }).Say("report.id");
        string Owed() => service.Json("/api/v1/alerts").Say("reports.open", "reports.due_soon", "reports.overdue", "reports.calls_owed");
        var (fresh, learned) = (Enter(8), Now - Times.Hour);
        Assert.Equal("1 0 0 0", Owed());
        Enter(12);
        Enter(17);

        var flagged = service.Json($"/api/v1/reports/{fresh}/accident", new { learned_at = Times.Iso(learned) });

        Assert.Contains($"by {new Zone("America/Chicago").Stamp(learned + Times.Day)}", flagged.Say("callouts.0"));
        Assert.Equal("3 1 1 1", Owed());
        Assert.Equal(1, service.Metric("sigtel_reports_owed", "call-owed"));
        Assert.Equal($"{fresh} True", service.Json("/api/v1/reports?show=open").Say("items.0.id", "items.0.manual"));
        service.Json($"/api/v1/reports/{fresh}/accident", new { learned_at = Times.Iso(learned), telephoned_at = Times.Iso(Now) });
        Assert.Equal("3 1 1 0", Owed());
    }

    private string Drafted(Service service)
    {
        Eventually(() => Assert.Single(service.Json("/api/v1/reports").Items()));
        return service.Json("/api/v1/reports").Say("items.0.id");
    }
}
