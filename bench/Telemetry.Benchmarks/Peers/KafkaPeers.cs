using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using Confluent.Kafka;
using Streamiz.Kafka.Net;
using Streamiz.Kafka.Net.SerDes;
using Telemetry.Streaming.Kafka;
using Telemetry.TestServers;

namespace Telemetry.Benchmarks;

/// <summary>Two other ways to read the events topic. Each is timed from its creation to its last record.</summary>
internal static class KafkaPeers
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(20);

    /// <returns>Seconds.</returns>
    public static double Discard(KafkaCluster kafka, long records)
    {
        var start = Stopwatch.GetTimestamp();
        var settings = new KafkaOptions(kafka.Brokers) { Group = "bare" }.ForConsumer();
        settings["enable.partition.eof"] = "false";
        using var consumer = new ConsumerBuilder<Ignore, Ignore>(settings).SetLogHandler((_, _) => { }).Build();
        consumer.Subscribe(kafka.Events);
        for (var read = 0L; read < records; read++)
        {
            if (consumer.Consume(TimeSpan.FromSeconds(30)) is null)
                throw new InvalidOperationException($"The topic held only {read} records.");
        }

        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Loss of shunt alone, with its state in a plain dictionary and no changelog, which favors it.</summary>
    /// <returns>Seconds.</returns>
    public static double Streamiz(KafkaCluster kafka, long records, IEnumerable<Finding> truth)
    {
        var (start, read, done) = (Stopwatch.GetTimestamp(), 0L, new TaskCompletionSource<double>());
        var (cleared, losses) = (new Dictionary<string, long>(), new ConcurrentBag<(string, long)>());
        var topology = new StreamBuilder();
        topology.Stream<string, string>(kafka.Events).Foreach((_, line, _) =>
        {
            if (line.Split(',') is [var text, var unit, [.., 'T', 'R'] point, var value, _])
            {
                var time = DateTimeOffset.Parse(text, CultureInfo.InvariantCulture).ToUnixTimeMilliseconds();
                if (value == "1") cleared.TryAdd($"{unit}/{point}", time);
                else if (cleared.Remove($"{unit}/{point}", out var since) && time - since <= 5000) losses.Add((unit, since));
            }

            if (++read == records) done.SetResult(Stopwatch.GetElapsedTime(start).TotalSeconds);
        });
        var settings = new StreamConfig<StringSerDes, StringSerDes>
        {
            ApplicationId = "streamiz",
            BootstrapServers = kafka.Brokers,
            AutoOffsetReset = AutoOffsetReset.Earliest,
            Logger = Microsoft.Extensions.Logging.Abstractions.NullLoggerFactory.Instance,
            MaxPollRecords = 10_000,
            FetchWaitMaxMs = 50,
            FetchQueueBackoffMs = 10,
        };
        using var stream = new KafkaStream(topology.Build(), settings);
        stream.StartAsync().Wait();
        var seconds = done.Task.WaitAsync(Patience).Result;
        Traffic.RequireLossesAmong(truth, losses);
        return seconds;
    }
}
