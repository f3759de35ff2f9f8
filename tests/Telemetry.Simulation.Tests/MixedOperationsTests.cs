using System.Globalization;
using System.Text;
using Telemetry.Simulation.Mixed;
using Telemetry.Simulation.Options;

namespace Telemetry.Simulation.Tests;

public sealed class MixedOperationsTests
{
    private static readonly SimulationOptions Mixed = new() { Operations = OperationsKind.Mixed, Territories = 3 };
    private static readonly Lazy<Run> FiveDays = new(() => new Run(Mixed with { Duration = TimeSpan.FromDays(5) }));

    [Fact]
    public void The_same_options_give_the_same_bytes_and_another_seed_gives_others()
    {
        var options = Mixed with { Faults = 10, Duration = TimeSpan.FromHours(12) };
        var files = new Run(options).Files();

        Assert.Equal(files, new Run(options).Files());
        Assert.NotEqual(files, new Run(options with { Seed = 2 }).Files());
    }

    // A collision throws, so finishing the month is part of what this asserts.
    [Fact]
    public void A_month_has_every_kind_of_work_and_no_train_is_left_standing()
    {
        var lines = WorkIn(Mixed with { Trains = 4, Duration = TimeSpan.FromDays(30) });

        Assert.Equal(Enum.GetValues<Work>(), lines.SelectMany(line => line.Counts.Keys).Distinct().Order());
        Assert.All(lines, line => Assert.InRange(line.Counts[Work.TrainRun], 30 * 30, 30 * 200));
        Assert.All(lines, line => Assert.InRange(line.LongestRun, TimeSpan.FromHours(1), TimeSpan.FromHours(24)));
    }

    [Theory]
    [InlineData(2, 1, 0)]
    [InlineData(3, 30, 0)]
    [InlineData(4, 8, 60)]
    public void Trains_keep_moving_however_many_there_are_and_through_faults(int seed, int trains, int faults)
    {
        var lines = WorkIn(Mixed with { Seed = seed, Trains = trains, Faults = faults, Duration = TimeSpan.FromDays(4) });

        Assert.All(lines, line => Assert.InRange(line.LongestRun, TimeSpan.FromMinutes(20), TimeSpan.FromHours(24)));
    }

    [Fact]
    public void Blocked_bits_are_up_only_in_windows_that_are_not_planned()
    {
        var run = FiveDays.Value;
        var blocks = run.Rows.FindAll(row => row is { IsUp: true, Point: "OSBLK" or "E1BLK" or "E2BLK" or "W1BLK" or "W2BLK" });

        Assert.NotEmpty(blocks);
        Assert.All(blocks, row =>
        {
            var windows = run.Railway.WorkWindows.Where(window => UnitOf(window) == row.Unit && !window.IsPlanned);
            var until = run.Of(row.Unit, row.Point).Find(later => later.Time > row.Time)?.Time ?? row.Time;
            Assert.Contains(windows, window => window.Start <= row.Time && until <= window.End);
        });
    }

    [Fact]
    public void The_maintenance_file_lists_the_planned_windows()
    {
        var run = FiveDays.Value;
        var planned = run.Railway.WorkWindows.Where(window => window.IsPlanned).ToList();
        using var csv = new MemoryStream();

        run.Railway.WriteMaintenance(csv);

        var lines = Encoding.UTF8.GetString(csv.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal("territory,site,subject,start,end,reason", lines[0]);
        Assert.NotEmpty(planned);
        Assert.Equal(planned, lines[1..].Select(line => line.Split(',')).Select(ParseWindow));
    }

    [Fact]
    public void A_site_that_loses_power_drops_all_its_track_relays_at_once()
    {
        var run = FiveDays.Value;
        var failures = run.Rows.FindAll(row => row is { Point: "POK", IsUp: true });

        Assert.NotEmpty(failures);
        Assert.All(failures, failure =>
        {
            var relays = run.Rows.Where(row => row.Unit == failure.Unit && row.Point.EndsWith("TR", StringComparison.Ordinal));
            var states = relays.Where(row => row.Time < failure.Time.AddMilliseconds(200)).GroupBy(row => row.Point);
            Assert.All(states, state => Assert.False(state.Last().IsUp));
        });
    }

    private static IReadOnlyList<WorkDone> WorkIn(SimulationOptions options)
    {
        var railway = new Railway(options);
        railway.WriteEvents(Stream.Null);
        return railway.WorkDone;
    }

    private static string UnitOf(WorkWindow window) => $"L{window.Territory["line-".Length..]}-{window.Site}";

    private static WorkWindow ParseWindow(string[] fields) =>
        new(fields[0], fields[1], fields[2], ParseTime(fields[3]), ParseTime(fields[4]), fields[5], IsPlanned: true);

    private static DateTimeOffset ParseTime(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);
}
