using System.Diagnostics;
using Telemetry.Formats.Timestamps;
using Telemetry.TestServers;

namespace Telemetry.Benchmarks;

/// <summary>How long a service with an embedded store takes to be ready, as its history and its territories grow.</summary>
internal static class StartUp
{
    public static void Run()
    {
        Console.WriteLine("  territories      events   first start   restart   every file changed   a very late event");
        foreach (var (events, territories) in new[] { (400_000, 10), (4_000_000, 10), (5_000_000, 500) })
        {
            using var load = new Workload(events, territories);
            load.Analyze(store: load["store"]);
            var (first, again) = (SecondsToReady(load), SecondsToReady(load));
            foreach (var path in Directory.GetFiles(load.Territories)) File.AppendAllText(path, "timing: {lateness: 1s}\n");
            var changed = SecondsToReady(load);
            var late = SecondsToJudgeLate(load);
            Console.WriteLine($"  {territories,11} {load.Events,11:N0} {first,11:F1} s {again,7:F1} s {changed,18:F1} s {late,17:F2} s");
        }
    }

    private static ServiceProcess Start(Workload load) => new("bin/sigtel", ["--territory", load.Territories, "--store", load["store"]]);

    private static double SecondsToReady(Workload load)
    {
        var timer = Stopwatch.StartNew();
        using var service = Start(load).Ready();
        var seconds = timer.Elapsed.TotalSeconds;
        service.Stop();
        return seconds;
    }

    /// <summary>The rebuild for one event from a tenth of the way into the history.</summary>
    private static double SecondsToJudgeLate(Workload load)
    {
        const string Rebuilds = "sigtel_territory_rebuild_duration_seconds";
        using var service = Start(load).Ready();
        var (count, seconds) = (service.Metric($"{Rebuilds}_count"), service.Metric($"{Rebuilds}_sum"));
        var fields = File.ReadLines(load.Log).Skip((int)(load.Events / 10)).First().Split(',');
        service.Accept([$"{TimeParser.ParseUtc(fields[0]) + 1},{fields[1]},LATE,1"]);
        Until.True(() => service.Metric($"{Rebuilds}_count") > count, "the rebuild");
        return service.Metric($"{Rebuilds}_sum") - seconds;
    }
}
