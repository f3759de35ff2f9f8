using Telemetry.Formats;
using Telemetry.Formats.Logs;
using Telemetry.Formats.Territories;
using Telemetry.Simulation;
using Telemetry.Simulation.Options;
using Telemetry.Streaming.Batch;

namespace Telemetry.Benchmarks;

/// <summary>How right the rules are on a month of mixed operations: false alarms on healthy lines, and faults that are missed.</summary>
internal static class Accuracy
{
    private static readonly SimulationOptions Month = new()
    {
        Operations = OperationsKind.Mixed,
        Territories = 30,
        Trains = 5,
        Duration = TimeSpan.FromDays(30),
    };

    public static void Run()
    {
        var (healthy, quiet) = Judge(Month with { Seed = 101 });
        var criticals = quiet.FindAll(finding => finding.Rule.Severity == Severity.Critical);
        var warnings = quiet.FindAll(finding => finding.Rule.Severity == Severity.Warning && !healthy.WorkWindows.Any(window =>
            window.Territory == finding.Territory && Within(finding, window.Start, window.End)));
        criticals.ForEach(finding => Console.WriteLine($"  False: {finding.Territory} {Times.Iso(finding.Start)} {finding.Summary}"));
        foreach (var (rule, count) in warnings.CountBy(finding => finding.Rule.Name)) Console.WriteLine($"  {count,5} {rule}");
        Score.AtMost("criticals on healthy lines", criticals.Count, 0, "findings");
        Score.AtMost("warnings outside work", warnings.Count / (Month.Territories * Month.Duration.TotalDays), 1, "a territory a day");

        var (faulty, found) = Judge(Month with { Seed = 102, Faults = 2 * Railway.MixedFaultKinds.Count });
        var missed = Traffic.Missed(faulty.Faults, found);
        foreach (var fault in missed)
            Console.WriteLine($"  Missed: {fault.Territory} {fault.From:s} {fault.Kind} {fault.Site}/{fault.Subject}");
        var stray = found.Count(finding => finding.Rule.Severity == Severity.Critical && !faulty.Faults.Any(fault =>
            fault.Territory == finding.Territory && Within(finding, fault.From.AddMinutes(-10), fault.To.AddMinutes(10))));
        Score.AtLeast($"found, of {faulty.Faults.Count:N0} faults", 100 - (100.0 * missed.Count / faulty.Faults.Count), 99, "%");
        Score.AtMost("criticals more than ten minutes from any fault", stray, 0, "findings");
    }

    private static bool Within(Finding finding, DateTimeOffset from, DateTimeOffset to) =>
        finding.Start >= from.ToUnixTimeMilliseconds() && finding.Start <= to.ToUnixTimeMilliseconds();

    private static (Railway Railway, List<Finding> Findings) Judge(SimulationOptions options)
    {
        var railway = new Railway(options);
        var path = Path.GetTempFileName();
        try
        {
            using (var csv = File.Create(path)) Console.WriteLine($"  {railway.WriteEvents(csv):N0} events, seed {options.Seed}");
            var railroad = TerritoryFiles.Parse(railway.Territories).OrThrow();
            List<PlannedWork> plan = [.. railway.WorkWindows.Where(work => work.IsPlanned).Select(work => new PlannedWork(
                new(work.Territory, work.Site, work.Subject, work.Start.ToUnixTimeMilliseconds(), work.End.ToUnixTimeMilliseconds()),
                work.Reason))];
            using var logs = LogSet.Open([path], () => Stream.Null, railroad, QuietLog.Instance);
            var analysis = new Analysis(logs, railroad, new AnalysisOptions { Maintenance = plan }, QuietLog.Instance);
            using var result = analysis.RunAsync(CancellationToken.None).GetAwaiter().GetResult();
            return (railway, [.. result.Findings.InOrder()]);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
