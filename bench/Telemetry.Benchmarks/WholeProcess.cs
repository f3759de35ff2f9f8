namespace Telemetry.Benchmarks;

/// <summary>bin/sigtel from its start to its exit, so loading the territories is in every time.</summary>
internal static class WholeProcess
{
    private const long Events = 20_000_000;
    private const int Rounds = 3;

    public static void BesideClickHouse()
    {
        using var load = new Workload(Events);
        Console.WriteLine($"{load.Events:N0} events, {Traffic.Territories} territories, {load.Faults.Count:N0} faults; median of {Rounds}");
        var (analyze, findings) = Middle(_ => load.Analyze());
        var (oneCore, _) = Middle(_ => load.Analyze(oneCore: true));
        var (stored, _) = Middle(round => load.Analyze(store: load[$"store-{round}"]));
        Score.Rate("analyze", load.Events, analyze.Seconds, analyze.Peak);
        Score.Rate("analyze, on one core", load.Events, oneCore.Seconds, oneCore.Peak);
        Score.Rate("analyze --store", load.Events, stored.Seconds, stored.Peak);

        var disk = Directory.GetFiles(load["store-0"], "*", SearchOption.AllDirectories).Sum(file => new FileInfo(file).Length);
        var live = Timed.Run(
            "bin/sigtel", "query", "SELECT sum(bytes_on_disk) FROM system.parts WHERE active", "--store", load["store-0"], "--format",
            "csv");
        using var peer = new ClickHousePeer(load["peer"], load.Log);
        var query = Score.Median(Rounds, () => peer.FindLossOfShunt(findings));
        var insert = Score.Median(Rounds, () => peer.Load(load.Events));
        Score.Rate("ClickHouse, loss of shunt alone", load.Events, query);
        Score.Rate("ClickHouse, loading the same table", load.Events, insert);

        Score.AtLeast("analyze beside ClickHouse's window query", query / analyze.Seconds, 4);
        Score.AtLeast("analyze --store beside ClickHouse's load", insert / stored.Seconds, 0.8);
        Score.AtLeast("two cores beside one", oneCore.Seconds / analyze.Seconds, 1.7);
        Score.AtMost("disk, all tables", double.Parse(live.Output.Split('\n')[1], null) / load.Events, 6, "B an event");
        Console.WriteLine(
            $"  With the merged parts that ClickHouse has yet to delete, the folder was {(double)disk / load.Events:F2} B an event.");
    }

    /// <summary>What a change has cost. The two builds take turns, as a shared machine's speed drifts by more than most changes.</summary>
    public static void BesideBaseline()
    {
        const int Pairs = 9;
        if (Environment.GetEnvironmentVariable("BASELINE") is not { Length: > 0 } baseline)
        {
            Console.WriteLine("  Not run: set BASELINE to the sigtel of another build.");
            return;
        }

        using var load = new Workload(Events);
        var pairs = Enumerable.Range(0, Pairs).Select(_ => (
            Ours: load.Analyze(oneCore: true).Run.Seconds,
            Theirs: load.Analyze(oneCore: true, program: baseline).Run.Seconds)).ToList();
        var ratios = pairs.Select(pair => pair.Theirs / pair.Ours).Order().ToList();
        Score.Rate($"analyze on one core, best of {Pairs}", load.Events, pairs.Min(pair => pair.Ours));
        Score.Rate("the baseline", load.Events, pairs.Min(pair => pair.Theirs));
        Score.AtLeast($"beside the baseline, median of pairs from {ratios[0]:F2} to {ratios[^1]:F2}", ratios[Pairs / 2], 0.8);
    }

    public static void SmallLog()
    {
        var log = Path.GetTempFileName();
        File.WriteAllLines(log, File.ReadLines("samples/events.csv").Take(100));
        var seconds = Score.Median(21, () => Timed.Run("bin/sigtel", "analyze", log, "--territory", "samples/territory.yaml").Seconds);
        File.Delete(log);
        Score.AtMost("analyze on a 100-line log, start to exit", seconds * 1000, 250, "ms");
    }

    public static void Growth()
    {
        foreach (var events in new[] { 10_000_000, 100_000_000 })
        {
            using var load = new Workload(events);
            var (plain, stored) = (load.Analyze().Run, load.Analyze(load["store"]).Run);
            Score.Rate($"analyze, {load.Events:N0} events", load.Events, plain.Seconds, plain.Peak);
            Score.Rate($"analyze --store, {load.Events:N0} events", load.Events, stored.Seconds, stored.Peak);
        }
    }

    public static void ManyTerritories()
    {
        (double Whole, double Further) Cost(int territories)
        {
            using var load = new Workload(Events, territories);

            // Enough for every recorder to have been heard, and so every territory wired.
            var opening = territories * 250;
            var (run, _) = Middle(_ => load.Analyze());
            var start = Score.Median(Rounds, () => load.AnalyzeOpening(opening).Seconds);
            Score.Rate($"analyze, {territories:N0} territories", load.Events, run.Seconds, run.Peak);
            Score.Rate($"the same, after the first {opening:N0} events", load.Events - opening, run.Seconds - start);
            return (run.Seconds / load.Events, (run.Seconds - start) / (load.Events - opening));
        }

        var (few, many) = (Cost(100), Cost(10_000));
        Score.AtMost("the cost of an event at 10,000 territories beside 100", many.Whole / few.Whole, 2, "times");
        Console.WriteLine($"  Without loading and wiring them, it is {many.Further / few.Further:F2} times.");
    }

    private static (Timed Run, List<Finding> Findings) Middle(Func<int, (Timed Run, List<Finding> Findings)> run) =>
        Enumerable.Range(0, Rounds).Select(run).OrderBy(result => result.Run.Seconds).ElementAt(Rounds / 2);
}
