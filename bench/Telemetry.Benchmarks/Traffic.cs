using System.Text;
using Telemetry.Simulation;

namespace Telemetry.Benchmarks;

/// <summary>The load that the benchmarks share: 500 simulated territories, interleaved, with every kind of fault.</summary>
internal static class Traffic
{
    public const int Territories = 500;

    private const double EventsADay = Territories * 10_000;

    public static Railway Of(long events) => new(new SimulationOptions
    {
        Territories = Territories,
        Duration = TimeSpan.FromDays(events / EventsADay),
        Faults = Railway.FaultKinds.Count,
        MaxEvents = events,
    });

    public static async Task<(string Log, string Territories, long Events)> WriteAsync(Railway railway, string folder)
    {
        var (log, territories) = (Path.Join(folder, "events.csv"), Path.Join(folder, "territories"));
        Directory.CreateDirectory(territories);
        foreach (var (name, yaml) in railway.Territories) await File.WriteAllTextAsync(Path.Join(territories, $"{name}.yaml"), yaml);
        await using var file = File.Create(log);
        return (log, territories, railway.WriteEvents(file));
    }

    public static void RequireAllFound(IReadOnlyList<InjectedFault> faults, string jsonLines) => RequireAllFound(
        faults, jsonLines.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => FindingJson.Parse(Encoding.UTF8.GetBytes(line))));

    /// <summary>A rate means nothing unless the answer was right.</summary>
    public static void RequireAllFound(IReadOnlyList<InjectedFault> faults, IEnumerable<Finding> findings)
    {
        var starts =
            findings.ToLookup(finding => (finding.Territory, finding.Rule.Name, finding.Site, finding.Subject), finding => finding.Start);
        var missed = faults.Where(fault => !starts[(fault.Territory, fault.Rule, fault.Site, fault.Subject)]
            .Any(start => start >= fault.From.ToUnixTimeMilliseconds() && start <= fault.To.ToUnixTimeMilliseconds())).ToList();
        if (faults.Count == 0 || missed.Count > 0)
            throw new InvalidOperationException($"{missed.Count} of {faults.Count} faults were missed, such as {missed.FirstOrDefault()}");
    }
}
