using System.Diagnostics;
using Confluent.Kafka;
using Telemetry.TestServers;

namespace Telemetry.Benchmarks;

/// <summary>Reading a full topic to its end: the service, with every rule and its embedded store, beside two peers.</summary>
internal static class KafkaRates
{
    private const long Events = 20_000_000;

    // The mock broker keeps 5 MB of a partition, so the events are compressed and spread wide.
    private const int Partitions = 256;

    public static void Run()
    {
        using var load = new Workload(Events);
        var truth = load.Analyze().Findings;
        double bare, streamiz, single, batched;
        using (var kafka = Filled(load, perRecord: 1))
        {
            Score.Rate("a bare consumer that discards records", load.Events, bare = KafkaPeers.Discard(kafka, load.Events));
            Score.Rate("Streamiz, loss of shunt alone", load.Events, streamiz = KafkaPeers.Streamiz(kafka, load.Events, truth));
            single = Serve(load, kafka, "one event");
        }

        using (var kafka = Filled(load, perRecord: 100)) batched = Serve(load, kafka, "100 events");
        Score.AtLeast("serve beside the bare consumer", bare / single, 0.7);
        Score.AtLeast("the same, with 100 events a record", bare / batched, 3);
        Score.AtLeast("serve beside Streamiz", streamiz / single, 5);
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

    /// <summary>From the start of the process until every event is judged and stored.</summary>
    private static double Serve(Workload load, KafkaCluster kafka, string record)
    {
        var start = Stopwatch.GetTimestamp();
        using var service = new Service("bin/sigtel", ["--territory", load.Territories, "--store", load[$"store of {record}"]], kafka);
        Until.True(() => service.HasExited || Ports.IsOpen(new Uri(service.Url).Port), "the service to listen");
        Until.True(
            () => service.Metric("sigtel_events_received_total") >= load.Events && service.Metric("sigtel_territories_loading") == 0
                && service.Metric("sigtel_queue_depth", "judge") + service.Metric("sigtel_queue_depth", "store") == 0,
            "the topic to be read", seconds: 1200);
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Score.Rate($"serve, {record} a record", load.Events, seconds, service.PeakBytes());
        Until.Passes(
            () => Traffic.RequireAllFound(load.Faults, service.Findings().Select(FindingJson.Parse)),
            error => error is InvalidOperationException);
        return seconds;
    }
}
