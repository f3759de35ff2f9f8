using Telemetry.Formats.Timestamps;
using Telemetry.Simulation.Options;

namespace Telemetry.Tests;

/// <summary>The simulation tries far more ways of being late. These few put ClickHouse itself to the same work.</summary>
public sealed class ConvergenceTests : LiveTest
{
    private static readonly SimulationOptions Days = new() { Territories = 2, Faults = 69, Duration = TimeSpan.FromDays(2) };
    private static readonly SimulationOptions Day = Days with { Faults = 20, Duration = TimeSpan.FromHours(14) };

    private protected override string ServedStore => Scratch["store"];

    [Theory]
    [InlineData("always 30 s behind", 30, 250, 300)]
    [InlineData("a day at once", 86_400, 900, 501)]
    public void However_a_recorder_delivers_live_comes_to_equal_batch(string how, int seconds, int batchSize, int leastLate)
    {
        var (railway, territories) = Simulate(Days with { Territories = 1 });
        var store = NewDatabase();
        var service = Start(territories, store).Ready();
        var (behind, delay) = (how.Contains("behind"), seconds * Times.Second);

        long Arrival(string line) =>
            !line.Contains("-W2,", StringComparison.Ordinal) ? TimeOf(line)
            : behind ? TimeOf(line) + delay
            : ((TimeOf(line) / delay) + 1) * delay;

        string[] arriving = [.. railway.Lines.OrderBy(Arrival)];
        foreach (var batch in CutWhereEventsAreOverdue(arriving, batchSize)) service.Accept(batch);

        AssertConverges(service, railway.Lines, territories);
        Assert.InRange(service.Metric("sigtel_events_late_total"), leastLate, arriving.Length);
        AssertStoreAgrees(store, railway.Lines, territories);
    }

    [Fact]
    public void What_was_acknowledged_survives_kill_9_and_judging_goes_on_from_a_snapshot()
    {
        var (railway, territories) = Simulate(Day);
        var (service, size) = (ServeApart(territories), (railway.Lines.Length / 2) + 1);
        foreach (var (round, lines) in railway.Lines.Chunk(size).Index())
        {
            // In the second round, a recorder's events from before the last restart turn up.
            service.Accept(lines.Where(line => !line.Contains("-E1,", StringComparison.Ordinal)));
            if (round == 1)
                service.Accept(railway.Lines.Take((round + 1) * size).Where(line => line.Contains("-E1,", StringComparison.Ordinal)));
            service.Kill();
            service = ServeApart(territories);
        }

        service.Accept(railway.Lines);

        AssertConverges(service, railway.Lines, territories);
        Assert.Equal(0, service.Stop());
        AssertStoreAgrees(Scratch["store"], railway.Lines, territories);
        Assert.Equal(["2"], Sigtel.Query(Scratch["store"], "SELECT uniqExact(territory) FROM heads"));
    }

    [Fact]
    public void A_late_event_withdraws_a_finding_which_is_kept_with_the_reason()
    {
        var service = Serve();
        using var listener = new Listener(service);
        var lines = Lines("healthy-train").Select(line => line[..(line.LastIndexOf(',') + 1)])
            .ToLookup(line => line.Contains(":00.300Z", StringComparison.Ordinal));

        service.Accept(lines[false]);
        Eventually(() => Assert.Contains(listener.News, news => news.EndsWith("false-proceed.occupied 2E", StringComparison.Ordinal)));
        service.Accept(lines[true]);

        Eventually(() => Assert.Contains("withdrawn false-proceed.occupied 2E", listener.News));
        Eventually(() => Assert.Empty(service.Findings()));
        Assert.All(
            service.Findings("withdrawn=true"), finding => Assert.Contains("late", finding.GetProperty("withdrawn_reason").GetString()));
        Assert.NotEmpty(service.Findings("withdrawn=true"));
    }

    [Fact]
    public void Sigterm_judges_up_to_the_last_event_and_exits_with_0()
    {
        var service = Serve();
        service.Accept([.. Lines("loss-within-one-timestamp")[..^5]]);

        Assert.Equal(0, service.Stop());
        Assert.Equal(["\"loss-of-shunt\""], Sigtel.Query(Scratch["store"], "SELECT rule FROM findings"));
    }

    private static long TimeOf(string line) => TimeParser.ParseUtc(line[..24])!.Value;

    /// <summary>
    /// A batch is put in order before it is judged, so an event is late only if an earlier batch went past its time.
    /// Each batch therefore ends where the most events, of those that it has gone past, are still to come.
    /// </summary>
    private static IEnumerable<string[]> CutWhereEventsAreOverdue(string[] arriving, int size)
    {
        const long Lateness = 2 * Times.Second;
        var times = Array.ConvertAll(arriving, TimeOf);
        int Overdue(int cut) => times[cut..Math.Min(cut + size, times.Length)].Count(time => time < times[cut - 1] - Lateness);

        int[] cuts = [0, .. Enumerable.Range(1, arriving.Length - 1).Chunk(size).Select(some => some.MaxBy(Overdue)), arriving.Length];
        return cuts.Zip(cuts[1..], (from, to) => arriving[from..to]);
    }
}
