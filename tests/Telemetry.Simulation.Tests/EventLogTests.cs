using System.Globalization;
using System.Text.RegularExpressions;
using Telemetry.Simulation.Options;

namespace Telemetry.Simulation.Tests;

public sealed class EventLogTests
{
    private static readonly SimulationOptions Options = new() { Territories = 3 };
    private static readonly Run Healthy = new(Options);

    [Fact]
    public void The_same_seed_gives_the_same_bytes_and_another_seed_does_not()
    {
        var options = new SimulationOptions { Seed = 7, Faults = 10 };
        var (first, again, other) = (new Run(options), new Run(options), new Run(options with { Seed = 8 }));

        Assert.Equal(first.Csv, again.Csv);
        Assert.Equal(first.Railway.Territories, again.Railway.Territories);
        Assert.Equal(first.Railway.Faults, again.Railway.Faults);
        Assert.NotEqual(first.Csv, other.Csv);
    }

    [Fact]
    public void Events_of_all_territories_are_in_time_order_within_the_duration()
    {
        Assert.StartsWith("time,unit,point,value,seq\n2026-03-02T00:00:00.", Healthy.Csv, StringComparison.Ordinal);
        Assert.Equal(Healthy.Rows.Count, Healthy.Count);
        Assert.Equal(Healthy.Rows.OrderBy(row => row.Time), Healthy.Rows);
        Assert.InRange(Options.Start + Options.Duration - Healthy.Rows[^1].Time, TimeSpan.FromTicks(1), TimeSpan.FromMinutes(15));
    }

    [Fact]
    public void A_start_with_an_offset_is_written_in_utc()
    {
        var start = new DateTimeOffset(2028, 2, 29, 22, 30, 0, TimeSpan.FromHours(-5));
        var run = new Run(new() { Start = start, Duration = TimeSpan.FromMinutes(1) });

        Assert.Contains("\n2028-03-01T03:30:00.", run.Csv, StringComparison.Ordinal);
    }

    [Fact]
    public void A_healthy_recorder_never_skips_a_sequence_number()
    {
        var yaml = string.Concat(Healthy.Railway.Territories.Select(territory => territory.Yaml));
        var wraps = 0;
        foreach (var unit in Healthy.Rows.GroupBy(row => row.Unit))
        {
            var declared = Regex.Match(yaml, $@"unit: {unit.Key}\n.*\n\s+seq_wraps: (\d+)");
            var modulus = declared.Success ? long.Parse(declared.Groups[1].Value, CultureInfo.InvariantCulture) : long.MaxValue;
            foreach (var (before, after) in unit.Zip(unit.Skip(1)))
            {
                Assert.Equal(after.Time == before.Time ? before.Seq : (before.Seq + 1) % modulus, after.Seq);
                wraps += after.Seq < before.Seq ? 1 : 0;
            }
        }

        Assert.NotEqual(0, wraps);
    }

    [Fact]
    public void Every_point_in_a_territory_file_is_in_its_recorders_first_frame()
    {
        var sites = Healthy.Railway.Territories.SelectMany(territory => territory.Yaml.Split("\n    unit: ").Skip(1)).ToList();

        Assert.Equal(Healthy.Rows.DistinctBy(row => row.Unit).Count(), sites.Count);
        foreach (var site in sites)
        {
            var unit = site[..site.IndexOf('\n', StringComparison.Ordinal)];
            var rows = Healthy.Rows.FindAll(row => row.Unit == unit);
            var mapped = Regex.Matches(site, @"(?:clear|approach|restricting|normal|reverse|unlocked|safe):? (\w+R)\b|and (\w+R)\b")
                .Select(match => match.Groups[1].Value + match.Groups[2].Value).ToHashSet();
            Assert.NotEmpty(mapped);
            Assert.Subset(rows.TakeWhile(row => row.Time == rows[0].Time).Select(row => row.Point).ToHashSet(), mapped);
        }
    }

    [Theory]
    [InlineData(2, 3)]
    [InlineData(12, 1)]
    [InlineData(2, 50)]
    public void Heartbeats_are_a_small_share_of_the_log(int sidings, int trains)
    {
        var rows = new Run(new() { Sidings = sidings, Trains = trains }).Rows;

        Assert.InRange(100.0 * rows.Count(row => row.Point == "HEARTBEAT") / rows.Count, 1, 15);
    }

    [Fact]
    public void A_limit_on_events_gives_the_beginning_of_the_same_log()
    {
        var cut = new Run(Options with { MaxEvents = 5_000 });

        Assert.Equal(5_000, cut.Count);
        Assert.Equal(Healthy.Rows[..5_000], cut.Rows);
    }
}
