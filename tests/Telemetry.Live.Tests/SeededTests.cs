using System.Collections.Concurrent;
using System.Globalization;

namespace Telemetry.Live.Tests;

/// <summary>SIGTEL_SEEDS, like 1-10000 or 7,42, picks the seeds. A single one tells its whole story if it fails.</summary>
public sealed class SeededTests
{
    /// <summary>Each has a rare run of mishaps that the first 200 lack, such as an event that comes late during a rebuild.</summary>
    private const string RareSeeds = "676,1331,1343,2013,2087,2187,3309,3340,4926,5116,6503,7047,8702,9592,9887";

    [Fact]
    [Trait("Speed", "slow")]
    public void Through_any_mishaps_nothing_is_lost_or_doubled_findings_equal_batch_and_only_evidence_withdraws()
    {
        var seeds = (Environment.GetEnvironmentVariable("SIGTEL_SEEDS") ?? $"1-200,{RareSeeds}").Split(',')
            .SelectMany(InRange).ToList();
        ConcurrentDictionary<int, string> failures = [];

        Parallel.ForEach(seeds, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            using var run = new SeededRun(seed);
            try
            {
                var checker = new Checker(run);
                run.Run();
                checker.Check();
            }
            catch (Exception e)
            {
                failures[seed] = seeds.Count == 1
                    ? $"{string.Join('\n', run.Cluster.Story)}\n{e}"
                    : $"{string.Join(", ", run.Happened)}: {e.Message}";
            }
        });

        var told = failures.OrderBy(failure => failure.Key).Take(30).Select(failure => $"Seed {failure.Key}: {failure.Value}");
        Assert.True(failures.IsEmpty, $"{failures.Count} seeds failed.\n{string.Join('\n', told)}");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_seed_gives_the_same_run_every_time(int seed)
    {
        static List<string> Run(int seed)
        {
            using var run = new SeededRun(seed);
            run.Cluster.Store.FindingStored += (_, row) => run.Cluster.Tell($"{row.Finding.Key} {row.Revision} {row.AnnouncedAt}");
            run.Run();
            return run.Cluster.Story;
        }

        Assert.Equal(Run(seed), Run(seed));
        Assert.NotEqual(Run(seed), Run(seed + 1));
    }

    private static IEnumerable<int> InRange(string range)
    {
        var ends = Array.ConvertAll(range.Split('-'), number => int.Parse(number, CultureInfo.InvariantCulture));
        return Enumerable.Range(ends[0], ends[^1] - ends[0] + 1);
    }
}
