using System.Text.Json;

namespace Telemetry.Tests;

public sealed class BoardTests : LiveTest
{
    [Fact]
    public void Repeats_and_consequences_are_one_row_and_the_worst_comes_first()
    {
        var service = Serve();
        service.Accept([.. Lines("loss-releases-switch"), .. Lines("diamond-changes-on-loss-of-shunt"),
            .. Bob("E2,ATR", Noon + Times.Hour, 5, 2 * Times.Minute)]);

        Eventually(() => Assert.Equal(
            [
                "critical cleared: route-release.early 1 1, loss-of-shunt 1T 1",
                "critical cleared: route-release.route-changed 2N 1, loss-of-shunt 1T 1",
                "warning cleared: loss-of-shunt AT 5",
            ],
            Board(service)));
        var filtered = service.Json("/api/v1/alerts?territory=prairie&site=E2");
        Assert.Equal("5 2", filtered.Say("alerts.0.count", "critical_elsewhere"));
    }

    [Fact]
    public void An_alert_leaves_only_when_it_has_both_ended_and_been_acknowledged()
    {
        var service = Serve();
        service.Accept([.. Lines("bridge-unlocked"), .. Bob("E2,ATR", Noon, 1)]);
        Eventually(() =>
            Assert.Equal(["critical unacknowledged: false-proceed.bridge 4E 1", "warning cleared: loss-of-shunt AT 1"], Board(service)));
        var shown = Alerts(service).Select(alert => new { id = alert.Say("id"), revision = alert.At("revision") }).ToList();

        // A repeat that the operator has not been shown is not theirs to acknowledge.
        service.Accept(Bob("E2,ATR", Noon + Times.Hour, 1));
        Eventually(() => Assert.Equal("warning cleared: loss-of-shunt AT 2", Board(service)[1]));
        Assert.Equal(
            "2", service.Json("/api/v1/acknowledgments?by=Desk+2", new { alerts = shown, note = "Maintainer called" }).Say("findings"));

        Assert.Equal(["critical acknowledged: false-proceed.bridge 4E 1", "warning cleared: loss-of-shunt AT 1"], Board(service));
        Assert.Equal("Desk 2 (unverified) Maintainer called", Alerts(service)[0].Say("acknowledgment.who", "acknowledgment.note"));
        service.Accept(["2026-03-02T12:05:00Z,DRAW,4EBR,0"]);
        Eventually(() => Assert.Equal(["warning cleared: loss-of-shunt AT 1"], Board(service)));
        Assert.Equal(0, service.Stop());
        Assert.Equal(["warning cleared: loss-of-shunt AT 1"], Board(Serve()));
    }

    [Fact]
    public void An_alert_acknowledged_long_ago_does_not_come_back_when_it_ends()
    {
        var clickHouse = Shared.ClickHouse;
        var store = NewDatabase();
        var service = Start(Repo.Territories, store).Ready();
        service.Accept(Lines("bridge-unlocked"));
        Eventually(() => Assert.Single(service.Findings()));
        clickHouse.Run(
            "INSERT INTO action_log (time, action, finding) SELECT now() - INTERVAL 3 HOUR, 'acknowledge', id FROM findings",
            new Uri(store).Segments[^1]);
        Eventually(() => Assert.Equal(["critical acknowledged: false-proceed.bridge 4E 1"], Board(service)));

        service.Accept(["2026-03-02T12:05:00Z,DRAW,4EBR,0"]);
        Eventually(() => Assert.NotEqual("-", service.Findings()[0].Say("end")));
        service.Json("/api/v1/maintenance", new { territory = "prairie", site = "W1", reason = "Any other action", minutes = 1 });

        Assert.Empty(Board(service));
    }

    [Fact]
    public void Shelving_hides_repeats_until_it_expires_but_not_another_fault()
    {
        var service = Serve();
        service.Accept(Lines("loss-of-shunt").Where(line => line.Contains(",W1,", StringComparison.Ordinal)));
        Eventually(() => Assert.Single(Board(service)));
        var alert = Alerts(service)[0].Say("id");
        var shelf = service.Json("/api/v1/shelves", new { alert, reason = "Rusty rail", minutes = 60 }).Say("id");
        Assert.Empty(Board(service));

        service.Accept(Lines("loss-releases-switch")
            .Select(line => string.Join(',', line.Replace("T12:", "T13:", StringComparison.Ordinal).Split(',')[..4])));
        Eventually(() =>
            Assert.Contains(Board(service), row => row.StartsWith("critical cleared: route-release.early", StringComparison.Ordinal)));
        Eventually(() => Assert.Equal(["warning cleared: loss-of-shunt 1T 2"], Board(service, "?show=shelved")));

        service.Send(new HttpRequestMessage(HttpMethod.Delete, $"/api/v1/shelves/{shelf}"));
        Assert.Empty(Board(service, "?show=shelved"));
        service.Json("/api/v1/shelves", new { alert, reason = "A moment", minutes = 0.02 });
        Eventually(() => Assert.Contains(Board(service), row => row.Contains("loss-of-shunt 1T 2", StringComparison.Ordinal)));
        Assert.Equal(["shelve", "unshelve"], service.Json("/api/v1/actions").Items().Select(action => action.Say("action")).Distinct());
    }

    [Fact]
    public void Maintenance_mutes_the_warnings_of_a_site_until_they_outlast_it_and_never_a_critical()
    {
        var hook = Own(new Catcher());
        string[] Paged() => [.. hook.Caught.Select(post => Listener.Describe(JsonElement.Parse(post.Body))).Order()];
        var service = Serve(QuickTerritories(), "--webhook", hook.Url);
        var window =
            service.Json("/api/v1/maintenance", new { territory = "harbor", site = "MP12", reason = "Relay change", minutes = 60 });
        var now = Now;
        string[] Frame(long after, string points) => [.. points.Split(' ').Select(point => $"{now + after},MP12,{point}")];
        service.Accept([.. Frame(0, "GECR,1 YECR,0 HR,0 DR,0"), .. Frame(3000, "GECR,0 HR,1"), .. Bob("XING,WATR", now + 1000, 1)]);

        string[] raised = ["critical cleared: false-proceed.display 121 1", "warning cleared: loss-of-shunt WA 1"];
        Eventually(() => Assert.Equal(["warning unacknowledged: signal.dark 121 1"], Board(service, "?show=maintenance")));
        Eventually(() => Assert.Equal(
            ["ended false-proceed.display 121", "ended loss-of-shunt WA"], Paged().Except(["open false-proceed.display 121"])));
        Assert.Equal(raised, Board(service));

        Assert.Equal(0, service.Stop());
        service = Serve(QuickTerritories(), "--webhook", hook.Url);
        Assert.Equal(raised, Board(service));
        service.Send(new HttpRequestMessage(HttpMethod.Delete, $"/api/v1/maintenance/{window.Say("id")}"));

        Eventually(() => Assert.Contains("open signal.dark 121", Paged()));
        Assert.Equal(["critical unacknowledged: false-proceed.display 121 1, signal.dark 121 1", raised[1]], Board(service));
    }

    [Fact]
    public void Every_instance_shows_the_same_board_and_goes_on_showing_alerts_with_the_store_down()
    {
        var (clickHouse, kafka) = (Own(new ClickHouseProcess()), Own(new KafkaCluster()));
        var store = clickHouse.NewStore();
        Service[] both = [Start(Repo.Territories, store, kafka).Ready(), Start(Repo.Territories, store, kafka).Ready()];
        both[0].Accept(Lines("bridge-unlocked"));
        Eventually(() => Assert.All(both, service => Assert.Equal(["critical unacknowledged: false-proceed.bridge 4E 1"], Board(service))));

        both[0].Json("/api/v1/acknowledgments", new { alerts = new[] { new { id = Alerts(both[0])[0].Say("id") } } });
        Eventually(() => Assert.Equal(["critical acknowledged: false-proceed.bridge 4E 1"], Board(both[1])));

        Eventually(() => Assert.Equal(2, both.Where(service => service.IsReady).Sum(service => service.Metric("sigtel_territories_held"))));
        clickHouse.Kill();
        both[1].Accept(Lines("loss-of-shunt"));
        Eventually(() => Assert.All(both, service => Assert.Contains("warning cleared: loss-of-shunt 1T 1", Board(service))));
        Eventually(() => Assert.Contains("no answer from", both[0].Json("/api/v1/alerts").Say("troubles")));
    }

    private static long Noon => 1_772_452_800_000;

    /// <summary>A train stands on an entry track, which loses shunt for a fifth of a second each time.</summary>
    private static IEnumerable<string> Bob(string point, long from, int times, long apart = 1000) => Enumerable.Range(0, times).SelectMany(
        index => new[] { $"{from + (index * apart)},{point},0", $"{from + (index * apart) + 100},{point},1",
            $"{from + (index * apart) + 300},{point},0" });

    private static List<JsonElement> Alerts(Service service, string query = "") => service.Json($"/api/v1/alerts{query}").Items("alerts");

    private static string[] Board(Service service, string query = "") =>
    [
        .. Alerts(service, query).Select(alert =>
            $"{alert.Say("severity", "state")}: "
                + $"{string.Join(", ", alert.Items("parts").Select(part => part.Say("rule", "subject", "count")))}"),
    ];
}
