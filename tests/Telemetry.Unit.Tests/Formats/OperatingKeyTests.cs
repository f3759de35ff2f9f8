using Telemetry.Cli.Commands;
using Telemetry.Detection.Plans;
using Telemetry.Drafting;
using Telemetry.Formats;
using Telemetry.Formats.Territories;
using Telemetry.Model.Regulation;

namespace Telemetry.Tests;

public sealed class OperatingKeyTests
{
    [Theory]
    [InlineData("kind: hand, track: BT,", "kind: hand,", 38, "has an 'exit' but no 'track' for trains to leave. Give the track")]
    [InlineData("exit: reverse", "exit: normal", 38, "route block of signal MP4/41 runs over it that way from MT to CT. Name the other")]
    [InlineData("exit: reverse", "exit: true", 38, "Use one of: normal, reverse.")]
    [InlineData("exit: true", "exit: true, next: MP4/41", 25, "has signal 41 as its 'next'. Remove 'exit' or 'next'.")]
    [InlineData("yard, switches: {\"1\": reverse},", "yard,", 25, "route main of signal CP/2E runs on from there, lined the same.")]
    [InlineData("exit: reverse", "hand: H", 38, "'hand' is for a power switch, and switch SPUR is of kind hand.")]
    [InlineData("exit: reverse", "stroke: 4s", 38, "'stroke' is for a power switch")]
    [InlineData("stroke: 4s", "stroke: 99ms", 15, "No switch throws in 0.099 s.")]
    [InlineData("stroke: 4s", "stroke: 15001ms", 15, "a throw of over 15 s counts as slow. Give its usual time, or raise 'throw'")]
    [InlineData("shunt_time: 3s", "shunt_time: 61s", 11, "'shunt_time' is 61 s, and no track relay takes over 60 s.")]
    [InlineData("clear_time: 7s", "clear_time: 7m", 11, "'clear_time' is 420 s")]
    [InlineData("{proceed: 2WGK}", "{proceed: 2WGK, restricting: 2WBK}", 28, "has 'call_on: false', but can show restricting.")]
    [InlineData("approach_lit: true", "fleeted: FL", 43, "Signal 41 is automatic")]
    [InlineData("clear: MTR", "clear: MTR flashes", 13, "'clear' cannot be read from a point that flashes.")]
    [InlineData("normal: NWPR", "normal: NWPR flashes", 38, "'normal' cannot be read from a point that flashes.")]
    [InlineData("unlocked: 1LR", "unlocked: not 1LR flashes", 15, "'unlocked' cannot be read")]
    [InlineData("approach: YECR}", "approach: YECR, advance-approach: YECR flashes}", 41, "List advance-approach before it.")]
    [InlineData("blocked: 1TBK", "blocked: not 1TR", 12, "'blocked' reads only what gives the state of track 1T.")]
    [InlineData("not 1MOTOR", "not (1NWPR or 1RWPR)", 15, "'hand' reads only what gives the state of switch 1.")]
    [InlineData("cab: CAB, ", "", 49, "'latches' is about the cab signal, and this fleet maps none.")]
    public void A_key_that_contradicts_the_layout_is_refused_with_its_line_and_remedy(string old, string wrong, int line, string message)
    {
        var problem = Assert.Single(Mill.With(old, wrong).Problems).ToString();

        Assert.Contains(message, problem, StringComparison.Ordinal);
        Assert.StartsWith($"mill.yaml:{line}: ", problem, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("stroke: 4s", "stroke: 15s")]
    [InlineData("clear_time: 7s", "clear_time: 1m")]
    [InlineData("blocked: 1TBK", "blocked: 1TBK flashes")]
    [InlineData("stroke: 4s", "exit: reverse")]
    [InlineData("clear: MTR", "clear: flashes")]
    public void One_that_only_comes_near_it_is_not(string old, string sound) => Assert.Empty(Mill.With(old, sound).Problems);

    [Fact]
    public void Every_scene_loads() => Assert.All(
        Directory.GetFiles(Repo.At("tests/Scenes"), "territory.yaml", SearchOption.AllDirectories),
        path => Assert.Empty(TerritoryFiles.Load(path).Problems));

    [Theory]
    [InlineData("\"YECR flashes\"", "YECR flashes", true)]
    [InlineData("\"'YECR flashes'\"", "YECR flashes", false)]
    [InlineData("\"(YECR flashes)\"", "YECR", false)]
    public void Flashes_in_quotes_is_part_of_a_name_and_the_author_is_told(string written, string point, bool warned)
    {
        var loaded = Mill.With("advance-approach: YECR flashes", $"advance-approach: {written}");

        Assert.Equal(point, loaded.OrThrow().Territories[0].Signals.First().Aspects[1].When.Tests.Single().Point.Name);
        Assert.Equal(warned, loaded.Assumptions.Any(warning => warning.StartsWith("mill.yaml:18: ", StringComparison.Ordinal)
            && warning.Contains("remove the quotes", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_summary_counts_exits() =>
        Assert.EndsWith("4 routes, 2 exits", CheckCommand.Contents(Mill.Railroad.Territories[0]), StringComparison.Ordinal);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_signal_that_leads_in_from_an_exit_may_have_its_approach_signal_beyond_the_territory(bool exit)
    {
        var territory = TerritoryFiles.Parse(("t", $$"""
            territory: t
            sites:
              - id: CP
                kind: controlled-point
                tracks: [{id: AT, clear: ATR, entry: true}, {id: 1T, clear: 1TR}, {id: LT, clear: LTR}]
                signals:
                  - {id: 2E, aspects: {clear: A}, approach: [AT], routes: [{id: in, tracks: [1T, LT], exit: {{exit}} }]}
                  - {id: 2W, aspects: {clear: B}, approach: [LT], routes: [{id: out, tracks: [1T, AT]}]}
            """)).OrThrow().Territories[0];

        Assert.Equal(exit, Plan.Unchecked(territory).Any(signal => signal.Id == "2W"));
        Assert.Equal(!exit, Plan.Check(territory).Any(warning => warning.Check == PlanCheck.ApproachSignal));
    }

    [Fact]
    public void The_points_of_modes_are_mapped_like_any_other()
    {
        var railroad = Mill.Railroad;
        var heard = Heard.Read(Simulated.File(["2026-03-02T12:00:00Z,CP,por,1,", "2026-03-02T12:00:00Z,CP,1tbk,0,"]), railroad);
        var seen = new Observations(heard.Names);
        seen.Accept([.. heard.Events]);

        var mismatches = new MappingCheck(seen, _ => false, Problems.Nearest).Run(railroad).Select(mismatch => mismatch.Text).ToList();

        Assert.Equal(["POR", "1TBK"], heard.Events.Select(read => heard.Names[read.Point]));
        Assert.Contains(mismatches, text => text.StartsWith("2EFL is mapped but never seen", StringComparison.Ordinal));
        Assert.DoesNotContain(mismatches, text => text.Contains("POR", StringComparison.Ordinal) && text.Contains("not mapped"));
    }
}
