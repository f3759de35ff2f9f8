using System.Net;
using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using CsCheck;
using Telemetry.Simulation.Options;
using Telemetry.Streaming.Intake;

namespace Telemetry.Tests;

public sealed class KafkaTests : LiveTest
{
    private readonly KafkaCluster _kafka;
    private ClickHouseProcess _clickHouse = Shared.ClickHouse;
    private string _store;

    public KafkaTests() => (_kafka, _store) = (Own(new KafkaCluster()), NewDatabase());

    [Theory]
    [InlineData("keyed")]
    [InlineData("wrongly keyed, or not at all")]
    public void Records_from_kcat_give_the_findings_of_analyze(string keys)
    {
        var (railway, territories) = Simulate(new SimulationOptions { Territories = 3, Faults = 23, Duration = TimeSpan.FromHours(10) });
        var records = railway.Lines.Select((line, index) => keys == "keyed" ? $"line-{line.Split(',')[1][1]}|{line}"
            : index % 7 == 0 ? line : $"{index % 7}|{line}");
        string[] keyed = ["-K", "|", "-X", "partitioner=murmur2"];

        Tools.Run("kcat", ["-P", "-b", _kafka.Brokers, "-t", _kafka.Events, .. keyed], string.Join('\n', records)).Expect(0);
        var service = Start(territories, _store, _kafka).Ready();

        AssertConverges(service, railway.Lines, territories);
        Assert.Equal(keys != "keyed", service.Metric("sigtel_events_forwarded_total") > 0);
        AssertStoreAgrees(_store, railway.Lines, territories);
    }

    [Fact]
    public void Published_logs_are_judged_and_bad_records_go_to_the_rejected_topic_without_blocking()
    {
        using var producer = _kafka.Producer();
        producer.Produce(_kafka.Events, new() { Key = "prairie", Value = [.. "{\"time\": 1}\n"u8, 0xFF, 0] });
        producer.Flush(TimeSpan.FromSeconds(30));
        Sigtel.Run(["publish", Repo.Log("loss-within-one-timestamp"), "--territory", Repo.Territories, .. _kafka.PublishOptions]).Expect(0);

        var service = Start(Repo.Territories, _store, _kafka).Ready();

        AssertConverges(service, Lines("loss-within-one-timestamp"), Repo.Territories);
        Eventually(() => Assert.Equal(
            ["prairie ended loss-of-shunt MT"], _kafka.Read(_kafka.Findings).Select(r => $"{r.Message.Key} {Listener.Describe(Json(r))}")));
        var rejected = _kafka.Read(_kafka.Rejected).Select(Json).OrderBy(row => row.GetProperty("line").GetInt32()).ToList();
        Assert.Equal(["unit is missing", "the line is not a JSON object"], rejected.Select(row => row.GetProperty("reason").GetString()));
        Assert.Equal([0xFF, 0], rejected[1].GetProperty("bytes").GetBytesFromBase64());
        Assert.Equal(0, service.Metric("sigtel_events_forwarded_total"));
    }

    [Fact]
    public void A_time_lock_that_began_on_one_instance_is_judged_on_the_next_and_a_frozen_one_undoes_nothing()
    {
        var (territory, lines) = (Repo.Case("territories/prairie.yaml"), Lines("time-locking-short"));
        var first = Spawn(territory, _store, _kafka).Ready();
        first.Accept(lines[..^6]);
        Eventually(() => Assert.Equal(0, _kafka.Uncommitted()));

        first.Signal("STOP");
        var second = Start(territory, _store, _kafka).Ready();
        second.Accept(lines[^6..]);
        AssertConverges(second, lines, territory);

        first.Signal("CONT");
        Eventually(() => Assert.Contains("Holding 2 partitions", first.Log));
        Eventually(
            () => Assert.Equal(1, first.Ready().Metric("sigtel_territories_held") + second.Ready().Metric("sigtel_territories_held")));

        // Whichever holds the territory, both streams carry its findings.
        using Listener one = new(first), other = new(second);
        string[] more =
            ["2026-03-02T12:10:00.000Z,W1,ATR,1,22", "2026-03-02T12:10:01.000Z,W1,ATR,0,23", "2026-03-02T12:10:09.000Z,W1,X,0,24"];
        first.Accept(more);
        Eventually(() => Assert.All([one, other], listener => Assert.Equal(["ended loss-of-shunt AT"], listener.News)));
        AssertConverges(first, [.. lines, .. more], territory);
    }

    [Fact]
    public void Offsets_that_aged_out_are_reported_as_lost()
    {
        var service = Start(Repo.Territories, _store, _kafka).Ready();
        service.Accept(Lines("healthy-train"));
        Eventually(() => Assert.Equal(0, _kafka.Uncommitted()));
        Assert.Equal(0, service.Stop());

        _kafka.AgeOut(Murmur2.Partition("prairie"u8, _kafka.Partitions));
        service = Start(Repo.Territories, _store, _kafka).Ready();

        Eventually(() => Assert.Matches(@"Events are lost: offsets 1 to \d+ of .* aged out", service.Log));
        Eventually(() =>
            Assert.StartsWith("lost: offsets 1 to", Json(Assert.Single(_kafka.Read(_kafka.Rejected))).GetProperty("reason").GetString()));
        Assert.InRange(service.Metric("sigtel_records_lost_total"), 1, 14);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task While_clickhouse_is_down_alerts_go_on_and_what_waits_is_bounded(bool withBroker)
    {
        UseOwnClickHouse();
        var (railway, territories) = Simulate(new SimulationOptions { Territories = 4, Faults = 50, Duration = TimeSpan.FromHours(36) });
        var service = Start(territories, _store, withBroker ? _kafka : null, "--buffer", "10000").Ready();
        using var listener = new Listener(service);
        _clickHouse.Kill();

        var batches = railway.Lines.Chunk(2000).ToList();
        List<Task<HttpResponseMessage>> posts = [];
        foreach (var batch in batches)
        {
            posts.Add(service.Http.PostAsync("/api/v1/events", new StringContent(string.Join('\n', batch), Encoding.UTF8, "text/csv")));
            Thread.Sleep(50);
        }

        Eventually(() => Assert.Contains("buffer is full", service.Get("/readyz").Body));
        Eventually(() => Assert.Contains("The store is failing", service.Log));
        Assert.NotEmpty(listener.Heard);
        Assert.InRange(service.Metric("sigtel_events_received_total"), 5000, railway.Lines.Length / 2);
        if (!withBroker) Assert.DoesNotContain(posts, post => post.IsCompleted && post.Result.IsSuccessStatusCode);

        _clickHouse.Start();
        foreach (var (batch, post) in batches.Zip(posts))
        {
            if (!(await post).IsSuccessStatusCode)
                Eventually(() => Assert.Equal(HttpStatusCode.OK, service.Post(string.Join('\n', batch)).Status));
        }

        AssertConverges(service, railway.Lines, territories);
        AssertStoreAgrees(_store, railway.Lines, territories);
    }

    [Fact]
    public void Stopped_while_clickhouse_is_down_it_exits_with_0_and_commits_nothing_that_is_not_stored()
    {
        UseOwnClickHouse();
        var service = Start(Repo.Territories, _store, _kafka).Ready();
        using var listener = new Listener(service);
        _clickHouse.Kill();
        service.Accept(Lines("train-lost"));
        Eventually(() => Assert.NotEmpty(listener.Heard));

        Assert.Equal(0, service.Stop());
        Assert.Equal(1, _kafka.Uncommitted());
        _clickHouse.Start();
        AssertConverges(Start(Repo.Territories, _store, _kafka).Ready(), Lines("train-lost"), Repo.Territories);
    }

    [Fact]
    public void Events_that_were_waiting_for_a_territory_to_load_are_left_to_its_next_holder()
    {
        var territory = Repo.Case("territories/harbor.yaml");
        var first = Start(Scratch.Write("territories/harbor.yaml", File.ReadAllText(territory)), _store, _kafka).Ready();
        var database = new Uri(_store).AbsolutePath[1..];

        // The prairie is added, but its claim cannot be written.
        _clickHouse.Run($"RENAME TABLE {database}.claims TO {database}.hidden");
        File.AppendAllText(Scratch["territories/harbor.yaml"], $"---\n{File.ReadAllText(Repo.Case("territories/prairie.yaml"))}");
        Eventually(() => Assert.Contains("Cannot load prairie", first.Log));
        first.Accept(Lines("loss-of-shunt"));
        Eventually(() => Assert.Equal(Lines("loss-of-shunt").Length, first.Metric("sigtel_queue_depth", "judge")));
        Assert.Equal(0, first.Stop());
        _clickHouse.Run($"RENAME TABLE {database}.hidden TO {database}.claims");

        AssertConverges(Start(Repo.Territories, _store, _kafka).Ready(), Lines("loss-of-shunt"), Repo.Territories);
    }

    [Fact]
    public void Brokers_that_go_while_offsets_are_being_committed_are_missed_and_their_return_is_seen()
    {
        var kafka = Own(new KafkaCluster(mock: true));
        var service = Start(Repo.Territories, _store, kafka).Ready();
        service.Accept(Lines("healthy-train"));
        Eventually(() => Assert.Equal(Lines("healthy-train").Length, service.Metric("sigtel_events_received_total")));

        kafka.SetUp(false);
        Eventually(() => Assert.Contains("No Kafka broker", service.Get("/readyz").Body), seconds: 30);
        kafka.SetUp(true);

        Eventually(() => Assert.Equal((true, 0), (service.IsReady, kafka.Uncommitted())));
    }

    [Fact]
    public void Territories_are_partitioned_as_the_java_producer_does()
    {
        using var producer = _kafka.Producer();

        Gen.String[Gen.Char["abcdé-123"], 1, 12].Sample(
            key => Assert.Equal(
                producer.ProduceAsync(_kafka.Events, new() { Key = key }).Result.Partition.Value,
                Murmur2.Partition(Encoding.UTF8.GetBytes(key), _kafka.Partitions)),
            iter: 200);
    }

    [Theory]
    [InlineData("SIGTEL_KAFKA_CLIENT_NO_SUCH", "1", "no.such")]
    [InlineData("SIGTEL_KAFKA_CLIENT_ACKS", "0", "acks must be 'all'")]
    [InlineData("SIGTEL_KAFKA_CLIENT_SECURITY_PROTOCOL", "sasl_ssl", "sasl")]
    public void Client_settings_reach_the_client_which_refuses_bad_ones(string variable, string value, string message)
    {
        var settings = Scratch.Write("settings.yaml", "kafka-client: {sasl.mechanism: PLAIN}");
        var start = Sigtel.StartInfo(
            ["publish", Repo.Log("train-lost"), "--territory", Repo.Territories, "--settings", settings, .. _kafka.PublishOptions]);
        start.Environment[variable] = value;

        Assert.Contains(message, Sigtel.Run(start).Expect(2).Errors, StringComparison.Ordinal);
    }

    private static JsonElement Json(ConsumeResult<string?, string> record) => JsonSerializer.Deserialize<JsonElement>(record.Message.Value);

    private void UseOwnClickHouse()
    {
        _clickHouse = Own(new ClickHouseProcess());
        _store = _clickHouse.NewStore();
    }
}
