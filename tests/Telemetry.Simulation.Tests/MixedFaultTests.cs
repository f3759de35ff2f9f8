using System.Globalization;
using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Options;
using Telemetry.Simulation.Recording;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Tests;

/// <summary>Each fault is checked against the log, by the relays that should show it.</summary>
public sealed class MixedFaultTests
{
    private static readonly SimulationOptions Options =
        new() { Operations = OperationsKind.Mixed, Territories = 3, Trains = 4, Faults = 22, Duration = TimeSpan.FromDays(2) };

    private static readonly Run Run = new(Options);

    [Fact]
    public void Every_kind_is_injected_and_each_line_has_one_at_a_time()
    {
        var faults = Run.Railway.Faults;

        Assert.Equal(Railway.MixedFaultKinds.Order(), faults.Select(fault => fault.Kind).Distinct().Order());
        Assert.All(
            faults.GroupBy(fault => fault.Territory).SelectMany(line => line.Zip(line.Skip(1))),
            pair => Assert.True(pair.First.To < pair.Second.From));
    }

    [Fact]
    public void No_fault_shows_while_maintainers_are_at_work() =>
        Assert.All(Run.Railway.Faults, fault => Assert.DoesNotContain(
            Run.Railway.WorkWindows, window => window.Territory == fault.Territory && window.Start < fault.To && window.End > fault.To));

    [Theory]
    [InlineData("rusty-rail", 2, 5)]
    [InlineData("rusty-rail-with-follower", 2, 5)]
    [InlineData("failing-track", 2, 5)]
    [InlineData("long-loss-of-shunt", 14, 42)]
    [InlineData("lost-with-follower", 6, 42)]
    [InlineData("lost-beside-train", 14, 42)]
    public void A_lost_shunt_reads_clear_for_its_time(string kind, int least, int most) =>
        Assert.All(Faults(kind), fault =>
        {
            var changes = Run.Of(UnitOf(fault), $"{fault.Subject}R").FindAll(row => row.Time > fault.From);
            Assert.True(changes[0].IsUp && changes[0].Time < fault.To);
            Assert.InRange((changes[1].Time - changes[0].Time).TotalSeconds, least, most);
        });

    [Theory]
    [InlineData("rusty-rail-with-follower")]
    [InlineData("lost-with-follower")]
    public void A_follower_holds_an_adjoining_track_as_the_shunt_is_lost(string kind) =>
        Assert.All(Faults(kind), fault =>
            Assert.Contains(Neighbors(fault), track => !Run.At(fault.To, track.Unit, track.Relay).IsUp));

    [Fact]
    public void A_train_lost_alone_has_none_on_an_adjoining_track() =>
        Assert.All(Faults("long-loss-of-shunt"), fault =>
            Assert.DoesNotContain(Neighbors(fault), track => !Run.At(fault.From, track.Unit, track.Relay).IsUp));

    [Fact]
    public void A_train_lost_on_the_crossovers_has_another_on_the_other_main() =>
        Assert.All(Faults("lost-beside-train"), fault =>
            Assert.False(Run.At(fault.To, UnitOf(fault), fault.Subject == "1T" ? "2TR" : "1TR").IsUp));

    [Fact]
    public void A_failing_track_is_unreliable_at_its_third_loss() =>
        Assert.All(Faults("failing-track").GroupBy(fault => fault.Territory).Select(line => line.Take(3).ToList()), losses =>
        {
            Assert.Equal(["loss-of-shunt", "loss-of-shunt", "track.unreliable"], losses.Select(loss => loss.Rule));
            Assert.Single(losses.DistinctBy(loss => (loss.Site, loss.Subject)));
            Assert.All(losses.Zip(losses.Skip(1)), pair => Assert.True(pair.Second.From - pair.First.To > TimeSpan.FromMinutes(10)));
        });

    [Fact]
    public void A_dead_track_stays_clear_while_the_train_passes() =>
        Assert.All(Faults("dead-track"), fault =>
        {
            var last = Run.At(fault.To, UnitOf(fault), $"{fault.Subject}R");
            Assert.True(last.IsUp && last.Time < fault.From);
        });

    [Theory]
    [InlineData("jumpered-indication", true)]
    [InlineData("run-past-stop", false)]
    public void A_train_enters_the_controlled_point_with_its_signal_as_the_fault_says(string kind, bool isAtProceed) =>
        Assert.All(Faults(kind), fault =>
        {
            var rows = Run.Rows.FindAll(row => row.Unit == UnitOf(fault));
            var entry = rows.First(row => row is { Point: "1TR" or "2TR", IsUp: false } && row.Time > fault.From);
            string[] relays = [$"{fault.Subject}HR", $"{fault.Subject}BR"];
            var aspects = rows.Where(row => row.Time < entry.Time && relays.Contains(row.Point));
            Assert.True(entry.Time < fault.To);
            Assert.Equal(isAtProceed, aspects.GroupBy(row => row.Point).Any(relay => relay.Last().IsUp));
        });

    [Theory]
    [InlineData("crossed-indication-wires", 0, 1)]
    [InlineData("failed-switch-block", 2, 8)]
    [InlineData("split-switch", 170, 490)]
    public void A_switch_is_out_of_indication_for_its_time(string kind, int least, int most) =>
        Assert.All(Faults(kind), fault =>
        {
            string[] relays = [$"{fault.Subject}NWPR", $"{fault.Subject}RWPR"];
            var changes = Run.Rows.FindAll(row => row.Unit == UnitOf(fault) && relays.Contains(row.Point) && row.Time > fault.From);
            Assert.True(!changes[0].IsUp && changes[0].Time < fault.To);
            Assert.InRange((changes[1].Time - changes[0].Time).TotalSeconds, least, most);
        });

    [Fact]
    public void A_switch_that_moves_while_blocked_has_its_blocked_bit_up() =>
        Assert.All(Faults("failed-switch-block"), fault => Assert.True(Run.At(fault.From, UnitOf(fault), $"{fault.Subject[0]}BLK").IsUp));

    [Fact]
    public void A_kind_that_a_line_cannot_show_is_left_out_and_holds_up_no_other()
    {
        var alone = Options with { Territories = 1, Trains = 1, Faults = 3, FaultKinds = ["lost-with-follower", "rusty-rail"] };

        Assert.Equal(["rusty-rail", "rusty-rail", "rusty-rail"], new Run(alone).Railway.Faults.Select(fault => fault.Kind));
        Assert.Empty(new Run(alone with { FaultKinds = ["lost-with-follower"] }).Railway.Faults);
    }

    private static List<InjectedFault> Faults(string kind)
    {
        var faults = Run.Railway.Faults.Where(fault => fault.Kind == kind).ToList();
        Assert.NotEmpty(faults);
        return faults;
    }

    private static string UnitOf(InjectedFault fault) => $"L{fault.Territory["line-".Length..]}-{fault.Site}";

    /// <summary>The track circuits on each side of a block.</summary>
    private static IEnumerable<(string Unit, string Relay)> Neighbors(InjectedFault fault)
    {
        var number = int.Parse(fault.Territory["line-".Length..], CultureInfo.InvariantCulture);
        var line = new TrackLayer(number, Options, new Clock(0), new EventLog()).Build();
        var block = line.InnerRoads.SelectMany(road => road.Rails)
            .Single(rail => (rail.Track.Site.Id, rail.Track.Id) == (fault.Site, fault.Subject));
        return new[] { Heading.East, Heading.West }
            .Select(end => block.Beyond[end]!.Track)
            .Select(track => (track.Site.Recorder.Unit, track.Relay.Name));
    }
}
