using Telemetry.Cli.Output;
using Telemetry.Drafting;

namespace Telemetry.Tests;

public sealed class OperationsDraftTests
{
    [Fact]
    public void A_spur_is_an_exit_at_its_switch_and_its_track_is_no_entry()
    {
        var draft = Learn(Log("spur-electric-lock"));

        var spur = Assert.Single(draft.Territory.Switches, points => points.Exit is not null);
        Assert.Equal(("SP", SwitchKind.ElectricLock, Position.Reverse, "BT"), (spur.Id, spur.Kind, spur.Exit, spur.Track!.Id));
        Assert.False(spur.Track.Entry);
        Assert.Contains("exit: reverse  # REVIEW", draft.Block("M1", "SP"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_train_that_vanishes_with_the_switch_lined_for_the_main_makes_no_exit()
    {
        var neverThrown = Log("spur-electric-lock").Replace("SPNWPR,0", "SPNWPR,1", StringComparison.Ordinal)
            .Replace("SPRWPR,1", "SPRWPR,0", StringComparison.Ordinal);

        Assert.DoesNotContain("exit:", Learn(neverThrown).Yaml, StringComparison.Ordinal);
    }

    [Fact]
    public void A_route_into_a_yard_is_an_exit()
    {
        var route = Assert.Single(Learn(Log("into-yard-without-track-circuit")).Territory.Routes, route => route.Exit);

        Assert.Equal("W1/2EHR: W1/1TR, W1/1NWPR reverse", Drafted.Key(route));
    }

    [Theory]
    [InlineData("flashing-yellow", "M1", "{clear: GECR, advance-approach: YECR flashes, approach: YECR}")]
    [InlineData("flashing-red-restricting", "W1", "{clear: GECR, approach: YECR, restricting: RECR flashes}")]
    public void A_lamp_that_flashes_is_an_aspect_of_its_own_and_is_marked(string scene, string site, string aspects)
    {
        var signal = Learn(Log(scene)).Block(site, "G");

        Assert.Contains(aspects, signal, StringComparison.Ordinal);
        Assert.Matches("REVIEW: .ECR flashed once", signal);
        Assert.Matches("At proceed (once|2 times),", signal);
    }

    [Fact]
    public void A_flashing_lamp_whose_name_needs_quotes_still_flashes()
    {
        var draft = Learn(Log("flashing-yellow").Replace(",YECR,", ",É1YECR,", StringComparison.Ordinal));

        Assert.Contains(new Condition.Test(new Point("M1", "É1YECR"), Flashes: true), draft.Territory.Conditions);
    }

    [Fact]
    public void A_track_that_picks_up_after_the_next_is_slow_and_still_adjoins_it()
    {
        var draft = Learn(Log("coded-track"));

        var slow = draft.Territory.Tracks.Where(track => track.ClearTime + track.ShuntTime > 0).ToList();
        Assert.Equal([("E1/ATR", 4000), ("M2/BTR", 4000)], slow.Select(track => (Drafted.Key(track), track.ClearTime)));
        Assert.All(slow, track => Assert.Equal((2, false), (track.Neighbors.Count, track.Entry)));
        Assert.Contains("REVIEW: It picked up", draft.Block("E1", "AT"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0 ATR=0, 60 ATR=1, 63.5 BTR=0, 120 BTR=1", 4000)]
    [InlineData("0 ATR=0, 58 1TR=0, 60 ATR=1, 63.5 BTR=0, 66 1TR=1, 120 BTR=1", 0)]
    public void A_track_that_drops_after_the_one_before_has_cleared_is_slow_unless_a_third_lies_between(string train, long shuntTime)
    {
        var changes = train.Split(", ").Select(step => step.Split(' ', '='));
        var lines = Enumerable.Range(1, 4).SelectMany(_ => changes, (hour, change) =>
            $"{Times.Iso((20_000 * Times.Day) + (hour * Times.Hour) + Duration($"{change[0]}s"))},U,{change[1]},{change[2]},");
        var rest = changes.Select(change => change[1]).Distinct().Select(point => $"{Times.Iso(20_000 * Times.Day)},U,{point},1,");

        var track = Learn(Simulated.File(rest.Concat(lines))).Territory.Tracks.Single(track => track.Id == "BT");

        Assert.Equal((shuntTime, 1), (track.ShuntTime, track.Neighbors.Count));
    }

    private static long Duration(string text) => Times.TryParseDuration(text, out var time) ? time : throw new FormatException(text);

    private static string Log(string scene) => File.ReadAllText(Repo.At($"tests/Scenes/{scene}/events.csv"));

    private static Drafted Learn(string log)
    {
        var heard = Heard.Read(log);
        var seen = new Observations(heard.Names);
        seen.Accept([.. heard.Events]);
        return new Drafted(new DraftYaml(Draft.Learn(seen, _ => false), "t", null, _ => null).ToString(), "");
    }
}
