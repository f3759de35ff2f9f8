using System.Net;
using System.Text;
using System.Text.Json;

namespace Telemetry.Tests;

public sealed class ApiTests : LiveTest
{
    [Fact]
    public void Bad_lines_are_listed_and_kept_with_their_bytes_and_the_rest_is_taken()
    {
        var service = ServeApart();
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/v1/events")
        {
            Content = new ByteArrayContent([.. "unit,time,point,value\nW1,1772452860000,1TR,0\nW"u8, 0xFF, .. ",1772452860000,1TR,0\n"u8]),
        };
        request.Content.Headers.ContentType = new("text/csv");

        var (status, body) = service.Send(request);
        var json = service.Post("{\"time\":1772452861000,\"unit\":\"OTHER\",\"point\":\"X\",\"value\":1}\n{", "application/x-ndjson");

        Assert.Equal(HttpStatusCode.OK, status);
        Assert.Matches("""^{"accepted":1,"rejected":\[{"line":3,"reason":"unit .* is not UTF-8""", body);
        Assert.Matches("""^{"accepted":1,"rejected":\[{"line":2,""", json.Body);
        service.Kill();
        Assert.Equal(["2"], Sigtel.Query(ServedStore, "SELECT count() FROM events"));
        Assert.Equal(
            ["2,\"7B\"", "3,\"57FF2C\""], Sigtel.Query(ServedStore, "SELECT line, hex(left(bytes, 3)) FROM rejected ORDER BY line"));
    }

    [Fact]
    public void A_request_that_cannot_be_served_gets_a_problem_that_names_the_cause()
    {
        var service = Serve();
        void AssertProblem((HttpStatusCode Status, string Body) answer, int status, string detail)
        {
            Assert.Equal(status, (int)answer.Status);
            Assert.Contains(detail, JsonSerializer.Deserialize<JsonElement>(answer.Body).GetProperty("detail").GetString());
        }

        AssertProblem(service.Post("a", "text/plain"), 415, "text/csv");
        AssertProblem(service.Post("time,unit,value\n1,W1,0"), 400, "no 'point' column");
        AssertProblem(service.Post(string.Concat(Enumerable.Repeat("junk\n", 10_001))), 400, "none was taken");
        AssertProblem(service.Get("/api/v1/findings?limit=1001"), 400, "'limit' must be from 1 to 1000");
        AssertProblem(service.Get("/api/v1/findings?severity=grave"), 400, "'severity'");
        AssertProblem(service.Get("/api/v1/findings?from=yesterday"), 400, "'from'");
        AssertProblem(service.Get("/api/v1/findings?cursor=x"), 400, "'cursor'");
        AssertProblem(service.Get("/api/v1/findings?teritory=x"), 400, "Did you mean 'territory'?");
        AssertProblem(service.Get("/nothing"), 404, "no route");
        AssertProblem(service.Send(new HttpRequestMessage(HttpMethod.Get, "/healthz") { Headers = { Host = "example.com" } }), 400, "Host");
        var huge = new HttpRequestMessage(HttpMethod.Post, "/api/v1/events")
        {
            Content = new StringContent(new string('\n', Limits.RequestBytes + 1), Encoding.UTF8, "text/csv"),
            Headers = { ExpectContinue = true },
        };
        AssertProblem(service.Send(huge), 413, "32 MiB");
    }

    [Fact]
    public void Findings_are_filtered_and_paged_newest_first()
    {
        var service = Serve(Repo.At("samples/territory.yaml"));
        service.Accept(File.ReadAllLines(Repo.At("samples/events.csv")));
        string Rules(string query) =>
            string.Join(' ', service.Findings(query).Select(finding => finding.GetProperty("rule").GetString()!.Split('.')[^1]));

        Eventually(() => Assert.Equal("gap early time-locking occupied loss-of-shunt", Rules("limit=2")));
        Assert.Equal("early time-locking occupied", Rules("severity=critical&territory=line-1&limit=1"));
        Assert.Equal("occupied", Rules("site=M2"));
        Assert.Equal("gap", Rules("rule=recorder.gap"));
        Assert.Equal("time-locking", Rules("from=2026-03-02T13:00:00Z&to=2026-03-02T13:42:28.944Z"));
        Assert.Equal("", Rules($"site={Uri.EscapeDataString("M2' OR 1=1 --\\\t")}"));
    }

    [Theory]
    [InlineData("--urls http://0.0.0.0:8236", "only loopback")]
    [InlineData("--urls http://127.0.0.1:8236;http://*:8237", "only loopback")]
    [InlineData("--retention 12m", "a day or more")]
    [InlineData("--webhook ftp://127.0.0.1/", "must be an http")]
    [InlineData("--store http://me:secret@127.0.0.1:1", "SIGTEL_STORE_PASSWORD")]
    [InlineData("--cluster main", "needs a ClickHouse server")]
    public void What_cannot_be_served_exits_with_2_and_says_why(string options, string message)
    {
        var start = Sigtel.StartInfo(["serve", "--territory", Repo.Territories, .. options.Split(' ')]);
        start.WorkingDirectory = Scratch.Folder;

        Assert.Contains(message, Sigtel.Run(start).Expect(2).Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_changed_territory_takes_over_with_its_state_and_a_faulty_one_leaves_the_old_in_force()
    {
        var territories = QuickTerritories("time_locking: 180s", "time_locking: 60s");
        var service = Serve(territories);
        var lines = Lines("time-locking-short");
        service.Accept(lines[..^6]);

        File.AppendAllText(Path.Join(territories, "prairie.yaml"), "colour: red\n");
        Eventually(() => Assert.Contains("'colour' is not a key", service.Log));
        Assert.Equal(
            (true, 1, 2), (service.IsReady, service.Metric("sigtel_territories_faulty"), service.Metric("sigtel_territories_held")));

        QuickTerritories();
        Eventually(() => Assert.Equal(0, service.Metric("sigtel_territories_faulty")));
        service.Accept(lines[^6..]);
        Eventually(() => Assert.Equal(162, Assert.Single(service.Findings()).GetProperty("limit").GetInt32()));
    }

    [Fact]
    public void History_keeps_its_verdicts_under_a_new_territory_until_it_is_reprocessed()
    {
        var (store, territories) = (ServedStore, QuickTerritories());
        string[] Stored() => Sigtel.Query(store, "SELECT (SELECT count() FROM findings), required_s FROM route_releases");
        Sigtel.Run("analyze", Repo.Log("time-locking-short"), "--territory", territories, "--store", store).Expect(0);

        QuickTerritories("time_locking: 180s", "time_locking: 60s");
        Assert.Equal(0, Serve(territories).Stop());
        Sigtel.Run("reprocess", "--territory", territories, "--store", store, "--to", "2026-03-02T12:02:20Z").Expect(0);
        Assert.Equal(["1,180"], Stored());

        Assert.Contains("Withdrawn: Signal 2E", Sigtel.Run("reprocess", "--territory", territories, "--store", store).Expect(0).Output);
        Assert.Equal(["0,60"], Stored());
        Assert.Contains(
            "0 findings added or changed, 0 withdrawn", Sigtel.Run("reprocess", "--territory", territories, "--store", store).Errors);

        Sigtel.Run("reprocess", "--territory", QuickTerritories(), "--store", store, "--from", "2026-03-02T12:02:20Z").Expect(0);
        Assert.Equal(["1,180"], Stored());
    }

    [Theory]
    [InlineData("territories")]
    [InlineData("territories/harbor.yaml")]
    public void A_territory_never_served_before_starts_from_its_stored_events_whether_or_not_they_bear_its_name(string analyzedWith)
    {
        var lines = Lines("time-locking-short");
        var earlier = Scratch.Write("a.csv", Simulated.File(lines[..^6]));
        Sigtel.Run("analyze", earlier, "--territory", Repo.Case(analyzedWith), "--store", ServedStore).Expect(0);

        var service = Serve();
        service.Accept(lines[^6..]);

        AssertConverges(service, lines, Repo.Territories);
    }

    [Fact]
    public void Reprocess_takes_in_events_that_were_stored_before_any_territory_listed_their_unit()
    {
        Sigtel.Run("analyze", Repo.Log("train-lost"), "--territory", Repo.Case("territories/harbor.yaml"), "--store", ServedStore)
            .Expect(0);

        Sigtel.Run("reprocess", "--territory", Repo.Territories, "--store", ServedStore).Expect(0);

        Assert.Equal(
            [$"\"prairie\",{Lines("train-lost").Length},\"train-lost\""],
            Sigtel.Query(ServedStore, "SELECT territory, count(), (SELECT any(rule) FROM findings) FROM events GROUP BY territory"));
    }
}
