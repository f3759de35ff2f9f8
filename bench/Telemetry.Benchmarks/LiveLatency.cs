using System.Diagnostics;
using System.Text;
using Confluent.Kafka;
using Telemetry.TestServers;

namespace Telemetry.Benchmarks;

/// <summary>The live service under load, with the broker, ClickHouse and the sender all on the same machine.</summary>
internal static class LiveLatency
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(60);

    /// <summary>
    /// From the moment that a finding can be decided, which is its last event plus lateness, until it comes down the stream.
    /// </summary>
    public static void Run() => WithService((service, _, load, send) =>
    {
        using var listener = new Listener(service);
        var (started, clock) = (DateTimeOffset.UtcNow, Stopwatch.StartNew());
        load.Run(WarmUp + Length, send);
        var rate = load.Events / clock.Elapsed.TotalSeconds;
        Until.True(() => listener.Heard.Count >= load.Losses, "every loss of shunt");
        if (listener.Heard.Count != load.Losses || listener.News.Any(news => news != "ended loss-of-shunt AT"))
        {
            throw new InvalidOperationException(
                $"Expected {load.Losses} losses of shunt and nothing else, but heard {listener.Heard.Count} findings.");
        }

        var delays = listener.Heard.Select(
            item => (Decided: item.Finding.GetProperty("end").GetDateTimeOffset().AddMilliseconds(new Timing().Lateness), item.At))
            .Where(item => item.Decided > started + WarmUp).Select(item => (item.At - item.Decided).TotalMilliseconds).Order().ToList();
        Console.WriteLine($"{rate:N0} events/s for {Length.TotalSeconds} s; {delays.Count:N0} findings, each as expected");
        Console.WriteLine($"p50 {delays[delays.Count / 2]:F0} ms, p99 {delays[delays.Count * 99 / 100]:F0} ms, worst {delays[^1]:F0} ms; "
            + $"{service.Metric("sigtel_events_late_total"):N0} events late; {service.ResidentBytes() >> 20} MB resident");
    });

    /// <summary>The same load with ClickHouse killed, long past the point at which the buffer is full.</summary>
    public static void Outage() => WithService((service, clickHouse, load, send) =>
    {
        load.Run(2 * WarmUp, send);
        clickHouse.Kill();
        for (var seconds = 0; seconds <= 60; seconds += 15)
        {
            if (seconds > 0) load.Run(TimeSpan.FromSeconds(15), send);
            Console.WriteLine($"down {seconds,2} s: {service.ResidentBytes() >> 20,4} MB resident, "
                + $"{service.Metric("sigtel_queue_depth", "store"),9:N0} waiting");
        }
    });

    private static void WithService(Action<ServiceProcess, ClickHouseProcess, LiveLoad, Action<string, string>> run)
    {
        var folder = Directory.CreateTempSubdirectory("sigtel-bench-");
        try
        {
            var load = new LiveLoad(folder.FullName);
            using var kafka = new KafkaCluster(partitions: 12);
            using var clickHouse = new ClickHouseProcess();
            using var producer = kafka.Producer();
            var starting = Stopwatch.StartNew();
            using var service = new ServiceProcess("bin/sigtel", ["--territory", folder.FullName, "--store", clickHouse.NewStore()], kafka)
                .Ready();
            Console.WriteLine($"{Traffic.Territories} territories ready in {starting.Elapsed.TotalSeconds:F0} s");
            run(service, clickHouse, load, (territory, lines) =>
                producer.Produce(kafka.Events, new Message<string?, byte[]> { Key = territory, Value = Encoding.UTF8.GetBytes(lines) }));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
