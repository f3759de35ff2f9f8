using System.Diagnostics;
using Telemetry.Detection;
using Telemetry.Formats;
using Telemetry.Streaming;

namespace Telemetry.Benchmarks;

/// <summary>CSV in memory through parsing, ordering and every rule, all on one thread.</summary>
internal static class HotPath
{
    private const int Events = 20_000_000;
    private const int Rounds = 5;

    public static void Run()
    {
        var railway = Traffic.Of(Events);
        var csv = new MemoryStream(Events * 52);
        var count = railway.WriteEvents(csv);
        var railroad = TerritoryFiles.Parse(railway.Territories).OrThrow();
        var layout = LogFormats.FindCsvHeader(csv.GetBuffer().AsSpan(0, 100), out _)!;
        Console.WriteLine(
            $"{count:N0} events, {railroad.Territories.Count} territories, {railway.Faults.Count:N0} faults; median of {Rounds}");

        // The first lines name every territory, so reading them wires them all.
        var opening = csv.GetBuffer().AsSpan(0, 4_000_000).LastIndexOf((byte)'\n') + 1;

        (double Whole, double Running) Time(NameTable names, IEventSink sink, Action finish)
        {
            var intake = new EventIntake(names, railroad, null, sink, QuietLog.Instance);
            var parser = new CsvParser(intake, layout);
            var start = Stopwatch.GetTimestamp();
            parser.Parse(csv.GetBuffer().AsSpan(0, opening));
            var (wired, before) = (Stopwatch.GetTimestamp(), intake.Accepted);
            csv.Position = opening;
            parser.Read(csv);
            intake.Flush();
            finish();
            return intake.Accepted == count
                ? (count / Stopwatch.GetElapsedTime(start).TotalSeconds, (count - before) / Stopwatch.GetElapsedTime(wired).TotalSeconds)
                : throw new InvalidOperationException($"Only {intake.Accepted} events were read.");
        }

        Report("parse", Enumerable.Range(0, Rounds).Select(_ => Time(new NameTable(), new Discard(), () => { }).Running));
        var rounds = Enumerable.Range(0, Rounds).Select(_ =>
        {
            GC.Collect();
            var (names, verdicts) = (new NameTable(), new Verdicts());
            var lanes = new Lanes(names, railroad, verdicts, stored: null);
            var rates = Time(names, lanes, () => lanes.Finish());
            Traffic.RequireAllFound(railway.Faults, verdicts.Findings);
            return rates;
        }).ToList();
        Report("parse, order and all rules", rounds.Select(round => round.Running));
        Report("the same, with wiring the rules", rounds.Select(round => round.Whole));
        Console.WriteLine("Every fault was found.");
    }

    private static void Report(string what, IEnumerable<double> eventsASecond)
    {
        var rates = eventsASecond.Select(rate => rate / 1e6).Order().ToList();
        Console.WriteLine($"{what,-32} {rates[Rounds / 2],6:F2} M events/s  ({rates[0]:F2} to {rates[^1]:F2})");
    }

    private sealed class Discard : IEventSink
    {
        public void Accept(ReadOnlySpan<Event> events)
        {
        }
    }

    private sealed class Verdicts : IVerdicts
    {
        public List<Finding> Findings { get; } = [];

        public void Changed(Finding finding)
        {
        }

        public void Final(Finding finding) => Findings.Add(finding);

        public void Measured(in Measurement measurement)
        {
        }
    }
}
