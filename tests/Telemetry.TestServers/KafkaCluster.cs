using System.Runtime.InteropServices;
using System.Text;
using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace Telemetry.TestServers;

/// <summary>
/// Three new topics and a group, on the broker that SIGTEL_TEST_KAFKA names, or else on librdkafka's mock cluster, which speaks the
/// wire protocol on loopback.
/// </summary>
internal sealed partial class KafkaCluster : IDisposable
{
    /// <summary>The build that Confluent.Kafka itself falls back on, which needs no system SASL library.</summary>
    private const string Library = "centos8-librdkafka";

    private readonly string _prefix = $"sigtel-test-{Guid.NewGuid():N}";
    private readonly nint _client;
    private readonly nint _mock;

    /// <param name="mock">Use the mock in any case, as the test must stop the broker.</param>
    public KafkaCluster(int partitions = 4, bool mock = false)
    {
        Partitions = partitions;
        if (!mock && Environment.GetEnvironmentVariable("SIGTEL_TEST_KAFKA") is { Length: > 0 } real)
        {
            Brokers = real;
            using var admin = Admin();
            admin.CreateTopicsAsync(Topics.Select(topic => new TopicSpecification { Name = topic, NumPartitions = partitions })).Wait();
            return;
        }

        var settings = NewSettings();
        _ = Set(settings, "log_level", "0", 0, 0);
        _client = NewClient(0, settings, 0, 0);
        _mock = NewMock(_client, 1);
        SetFirstRebalanceDelay(_mock, 0);
        Brokers = Marshal.PtrToStringUTF8(Bootstraps(_mock))!;
        foreach (var topic in Topics) _ = CreateTopic(_mock, topic, partitions, 1);
    }

    public string Brokers { get; }

    public int Partitions { get; }

    public string Events => $"{_prefix}.events";

    public string Findings => $"{_prefix}.findings";

    public string Rejected => $"{_prefix}.rejected";

    /// <summary>A real broker is not ours to stop.</summary>
    public bool CanBeStopped => _mock != 0;

    public string[] PublishOptions => ["--kafka", Brokers, "--events-topic", Events];

    public string[] ServeOptions => [.. PublishOptions, "--findings-topic", Findings, "--rejected-topic", Rejected, "--group", _prefix];

    /// <summary>The shortest that each kind of broker allows, so that a dead instance is soon noticed.</summary>
    public string SessionTimeout => CanBeStopped ? "3000" : "6000";

    private string[] Topics => [Events, Findings, Rejected];

    public void SetUp(bool up) => _ = up ? SetBrokersUp(_mock, -1) : SetBrokersDown(_mock, -1);

    public IProducer<string?, byte[]> Producer() => new ProducerBuilder<string?, byte[]>(
        new ProducerConfig { BootstrapServers = Brokers, Partitioner = Partitioner.Murmur2Random, LingerMs = 2 })
            .SetLogHandler((_, _) => { }).Build();

    /// <summary>Everything that a topic holds.</summary>
    public List<ConsumeResult<string?, string>> Read(string topic)
    {
        using var consumer = Consumer($"{_prefix}-reader");
        consumer.Assign(All(topic).Select(partition => new TopicPartitionOffset(partition, Offset.Beginning)));
        var (records, ended) = (new List<ConsumeResult<string?, string>>(), new HashSet<int>());
        while (ended.Count < Partitions)
        {
            var record = consumer.Consume(TimeSpan.FromSeconds(30)) ?? throw new TimeoutException($"Gave up reading {topic}.");
            if (record.IsPartitionEOF) ended.Add(record.Partition);
            else records.Add(record);
        }

        return records;
    }

    /// <summary>How many records of the events topic the group has yet to commit.</summary>
    public long Uncommitted()
    {
        using var consumer = Consumer(_prefix);
        return consumer.Committed(All(Events), TimeSpan.FromSeconds(30))
            .Sum(at => consumer.QueryWatermarkOffsets(at.TopicPartition, TimeSpan.FromSeconds(30)).High - Math.Max(0, at.Offset));
    }

    /// <summary>Has a partition of the events topic drop its oldest records, read or not.</summary>
    public void AgeOut(int partition)
    {
        // The mock keeps about 5 MB of a partition.
        using var producer = Producer();
        var (to, blank) = (new TopicPartition(Events, partition), Encoding.ASCII.GetBytes(new string('\n', 500_000)));
        var last = Enumerable.Range(0, 14).Select(_ => producer.ProduceAsync(to, new() { Value = blank }).Result).ToList()[^1];
        if (CanBeStopped) return;
        using var admin = Admin();
        admin.DeleteRecordsAsync([last.TopicPartitionOffset]).Wait();
    }

    public void Dispose()
    {
        if (_mock == 0)
        {
            using var admin = Admin();
            admin.DeleteTopicsAsync(Topics).Wait();
            return;
        }

        DestroyMock(_mock);
        DestroyClient(_client);
    }

    [LibraryImport(Library, EntryPoint = "rd_kafka_conf_new")]
    private static partial nint NewSettings();

    [LibraryImport(Library, EntryPoint = "rd_kafka_conf_set", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Set(nint settings, string name, string value, nint error, nuint errorLength);

    [LibraryImport(Library, EntryPoint = "rd_kafka_new")]
    private static partial nint NewClient(int kind, nint settings, nint error, nuint errorLength);

    [LibraryImport(Library, EntryPoint = "rd_kafka_destroy")]
    private static partial void DestroyClient(nint client);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_cluster_new")]
    private static partial nint NewMock(nint client, int brokers);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_cluster_destroy")]
    private static partial void DestroyMock(nint mock);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_cluster_bootstraps")]
    private static partial nint Bootstraps(nint mock);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_group_initial_rebalance_delay_ms")]
    private static partial void SetFirstRebalanceDelay(nint mock, int milliseconds);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_topic_create", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int CreateTopic(nint mock, string topic, int partitions, int replicas);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_broker_set_down")]
    private static partial int SetBrokersDown(nint mock, int broker);

    [LibraryImport(Library, EntryPoint = "rd_kafka_mock_broker_set_up")]
    private static partial int SetBrokersUp(nint mock, int broker);

    private IEnumerable<TopicPartition> All(string topic) =>
        Enumerable.Range(0, Partitions).Select(index => new TopicPartition(topic, index));

    private IAdminClient Admin() => new AdminClientBuilder(new AdminClientConfig { BootstrapServers = Brokers }).Build();

    private IConsumer<string?, string> Consumer(string group) => new ConsumerBuilder<string?, string>(
        new ConsumerConfig
        {
            BootstrapServers = Brokers,
            GroupId = group,
            EnableAutoCommit = false,
            EnablePartitionEof = true,
            FetchWaitMaxMs = 20
        })
        .SetLogHandler((_, _) => { }).Build();
}
