using System.Diagnostics;
using Telemetry.Detection.Findings;
using Telemetry.Formats;
using Telemetry.Formats.Csv;
using Telemetry.Formats.Events;
using Telemetry.Formats.Logs;
using Telemetry.Formats.Territories;
using Telemetry.Streaming.Batch;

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

        // A territory is wired once it has a run of events, which all have by a tenth of the way through.
        var opening = csv.GetBuffer().AsSpan(0, (int)csv.Length / 10).LastIndexOf((byte)'\n') + 1;

        (double Whole, double Running, long Allocated) Time(NameTable names, IEventSink sink, Action finish)
        {
            var intake = new EventIntake(names, railroad, null, sink, QuietLog.Instance);
            var parser = new CsvParser(intake, layout);
            var start = Stopwatch.GetTimestamp();
            parser.Parse(csv.GetBuffer().AsSpan(0, opening));
            var (wired, before, allocated) = (Stopwatch.GetTimestamp(), intake.Accepted, GC.GetAllocatedBytesForCurrentThread());
            csv.Position = opening;
            parser.Read(csv);
            intake.Flush();
            finish();
            return intake.Accepted == count
                ? (Stopwatch.GetElapsedTime(start).TotalSeconds, Stopwatch.GetElapsedTime(wired).TotalSeconds * count / (count - before),
                    GC.GetAllocatedBytesForCurrentThread() - allocated)
                : throw new InvalidOperationException($"Only {intake.Accepted} events were read.");
        }

        var sum = new Checksum();
        var parse = Score.Median(Rounds, () => Time(new NameTable(), sum = new Checksum(), () => { }).Whole);
        var sep = Score.Median(Rounds, () =>
        {
            csv.Position = 0;
            var start = Stopwatch.GetTimestamp();
            return SepPeer.Read(csv) == sum.Total
                ? Stopwatch.GetElapsedTime(start).TotalSeconds
                : throw new InvalidOperationException("Sep disagrees.");
        });
        var (whole, running, bytes) = Enumerable.Range(0, Rounds).Select(_ =>
        {
            GC.Collect();
            var (names, verdicts) = (new NameTable(), new Verdicts());
            var lanes = new Lanes(names, railroad, verdicts, stored: null);
            var taken = Time(names, lanes, () => lanes.Finish());
            Traffic.RequireAllFound(railway.Faults, verdicts.Findings);
            return taken;
        }).Order().ElementAt(Rounds / 2);

        Score.Rate("parse", count, parse);
        Score.Rate("Sep", count, sep);
        Score.Rate("parse, order and all rules, once they are wired", count, running);
        Score.Rate("the same, with wiring them", count, whole);
        Console.WriteLine($"  Findings, and buffers growing to their size, allocated {(double)bytes / count:F1} B for each event.");
        Score.AtLeast("parsing beside Sep", sep / parse, 1.5);
        Score.AtLeast("parse, order and all rules on one core", count / whole / 1e6, 8, "M events/s");
    }

    private sealed class Verdicts : IVerdicts
    {
        public List<Finding> Findings { get; } = [];

        public void Changed(Finding finding)
        {
        }

        public void Final(Finding finding) => Findings.Add(finding);

        public void Moved(in TrainMovement movement)
        {
        }

        public void Measured(in Measurement measurement)
        {
        }
    }
}
