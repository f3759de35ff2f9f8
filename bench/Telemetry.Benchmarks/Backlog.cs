using System.Diagnostics;
using Confluent.Kafka;
using Telemetry.Model.Serialization;
using Telemetry.TestServers;

namespace Telemetry.Benchmarks;

/// <summary>A workload waiting in Kafka, and an empty ClickHouse server for a service to work through it into.</summary>
internal sealed class Backlog(Workload load, int perRecord) : IDisposable
{
    // The mock broker keeps 5 MB of a partition, so the events are compressed and spread wide.
    private const int Partitions = 256;
    private const int PatienceSeconds = 1800;

    private string? _store;

    public KafkaCluster Kafka { get; } = Filled(load, perRecord);

    public ClickHouseProcess ClickHouse { get; } = new();

    public ServiceProcess Start() =>
        new("bin/sigtel", ["--territory", load.Territories, "--store", _store ??= ClickHouse.NewStore()], Kafka);

    /// <summary>Times a service from the start of its process until every event is judged and stored.</summary>
    public (ServiceProcess Service, double Seconds) WorkThrough()
    {
        var (start, idle) = (Stopwatch.GetTimestamp(), ClickHouse.ProcessorTime());
        var service = Start();
        Until.True(() => service.HasExited || Ports.IsOpen(new Uri(service.Url).Port), "the service to listen", PatienceSeconds);
        Until.True(
            () => service.Metric("sigtel_events_received_total") >= load.Events && service.Metric("sigtel_territories_loading") == 0
                && service.Metric("sigtel_queue_depth", "judge") + service.Metric("sigtel_queue_depth", "store") == 0,
            "the topic to be read",
            PatienceSeconds);
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Score.Rate($"serve, {perRecord} to a record", load.Events, seconds, service.PeakBytes());
        Console.WriteLine($"    Processor time for an event: {service.ProcessorTime().TotalMicroseconds / load.Events:F2} us, "
            + $"and ClickHouse's {(ClickHouse.ProcessorTime() - idle).TotalMicroseconds / load.Events:F2} us");
        Until.Passes(
            () => Traffic.RequireAllFound(load.Faults, service.Findings().Select(FindingJson.Parse)),
            error => error is InvalidOperationException);
        return (service, seconds);
    }

    public void Dispose()
    {
        Kafka.Dispose();
        ClickHouse.Dispose();
    }

    private static KafkaCluster Filled(Workload load, int perRecord)
    {
        var kafka = new KafkaCluster(Partitions);
        var settings = new ProducerConfig
        {
            BootstrapServers = kafka.Brokers,
            Partitioner = Partitioner.Murmur2Random,
            CompressionType = CompressionType.Zstd,
            LingerMs = 500,
            QueueBufferingMaxMessages = 2_000_000,
            EnableDeliveryReports = false,
        };
        using var producer = new ProducerBuilder<string, string>(settings).SetLogHandler((_, _) => { }).Build();
        Dictionary<string, List<string>> waiting = [];
        void Send(string territory, List<string> lines)
        {
            producer.Produce(kafka.Events, new Message<string, string> { Key = territory, Value = string.Join('\n', lines) });
            lines.Clear();
        }

        foreach (var (index, line) in File.ReadLines(load.Log).Skip(1).Index())
        {
            var territory = Traffic.TerritoryOf(line.Split(',')[1]);
            var lines = waiting.GetValueOrDefault(territory) ?? (waiting[territory] = []);
            lines.Add(line);
            if (lines.Count == perRecord) Send(territory, lines);
            if (index % 1_000_000 == 0) producer.Flush();
        }

        foreach (var (territory, lines) in waiting.Where(entry => entry.Value.Count > 0)) Send(territory, lines);
        producer.Flush();
        return kafka;
    }
}
