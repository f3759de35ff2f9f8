using Telemetry.Simulation;
using Telemetry.Simulation.Options;

namespace Telemetry.Benchmarks;

/// <summary>The load that the benchmarks share: 500 simulated territories, interleaved, with every kind of fault.</summary>
internal static class Traffic
{
    public const int Territories = 500;

    private const double EventsADay = 10_000;

    /// <summary>Each territory has every wayside fault once, if it runs for long enough to have them.</summary>
    public static Railway Of(long events, int territories = Territories, bool locomotives = false) => new(new SimulationOptions
    {
        Territories = territories,
        Locomotives = locomotives,
        Duration = TimeSpan.FromDays(events / EventsADay / territories),
        Faults = (int)Math.Min(Railway.FaultKinds.Count, events / territories / 800),
        MaxEvents = events,
    });

    /// <summary>Unit L12-W1 is in line-12.</summary>
    public static string TerritoryOf(string unit) => $"line-{unit[1..unit.IndexOf('-')]}";

    /// <summary>A peer is right if it has every loss of shunt that the rules found.</summary>
    public static void RequireLossesAmong(IEnumerable<Finding> truth, IEnumerable<(string Unit, long Start)> found)
    {
        var losses = truth.Where(finding => finding.Rule == Rule.LossOfShunt).Select(finding => (finding.Evidence[^1].Unit, finding.Start))
            .ToList();
        if (losses.Count == 0 || losses.Except(found).Any()) throw new InvalidOperationException("A peer missed a loss of shunt.");
    }

    /// <summary>A rate means nothing unless the answer was right.</summary>
    public static void RequireAllFound(IReadOnlyList<InjectedFault> faults, IEnumerable<Finding> findings)
    {
        var missed = Missed(faults, findings);
        if (faults.Count == 0 || missed.Count > 0)
            throw new InvalidOperationException($"{missed.Count} of {faults.Count} faults were missed, such as {missed.FirstOrDefault()}");
    }

    /// <summary>A fault is found only by its own rule, on its own subject, at its own time.</summary>
    public static List<InjectedFault> Missed(IReadOnlyList<InjectedFault> faults, IEnumerable<Finding> findings)
    {
        var starts =
            findings.ToLookup(finding => (finding.Territory, finding.Rule.Name, finding.Site, finding.Subject), finding => finding.Start);
        return faults.Where(fault => !starts[(fault.Territory, fault.Rule, fault.Site, fault.Subject)]
            .Any(start => start >= fault.From.ToUnixTimeMilliseconds() && start <= fault.To.ToUnixTimeMilliseconds())).ToList();
    }
}
