using System.Diagnostics;
using Telemetry.TestServers;

namespace Telemetry.Benchmarks;

/// <summary>For sizing: a service with 500 territories and their locomotives, at work, at rest and restarting.</summary>
internal static class Footprint
{
    private const long Events = 10_000_000;
    private const int Restarts = 5;
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(30);

    public static void Run()
    {
        using var load = new Workload(Events, locomotives: true);
        using var backlog = new Backlog(load, perRecord: 1);
        using (var service = backlog.WorkThrough().Service)
        {
            Thread.Sleep(Rest);
            var (own, store) = (service.ProcessorTime(), backlog.ClickHouse.ProcessorTime());
            Thread.Sleep(Rest);
            Console.WriteLine($"  At rest: {(service.ProcessorTime() - own) / Rest:F2} cores, and ClickHouse's "
                + $"{(backlog.ClickHouse.ProcessorTime() - store) / Rest:F2}; {service.ResidentBytes() >> 20} MB resident");
            service.Stop();
        }

        for (var round = 0; round < Restarts; round++) Restart(backlog);
        var checkpoint = backlog.ClickHouse.Run(
            "SELECT intDiv(sum(bytes_on_disk), sum(rows)) FROM system.parts WHERE active AND table = 'checkpoints'");
        Console.WriteLine($"  A checkpoint takes {checkpoint} B");
    }

    private static void Restart(Backlog backlog)
    {
        var (restart, before) = (Stopwatch.StartNew(), backlog.ClickHouse.ProcessorTime());
        using var again = backlog.Start().Ready();
        Console.WriteLine($"  Ready again in {restart.Elapsed.TotalSeconds:F1} s, for {again.ProcessorTime().TotalSeconds:F0} s of a core "
            + $"and ClickHouse's {(backlog.ClickHouse.ProcessorTime() - before).TotalSeconds:F0} s; "
            + $"{again.ResidentBytes() >> 20} MB resident");
        again.Stop();
    }
}
