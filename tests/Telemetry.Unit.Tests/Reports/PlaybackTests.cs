using Telemetry.Reports.Diagrams;

namespace Telemetry.Tests;

public sealed class PlaybackTests
{
    [Theory]
    [InlineData(10, 0, "0 stop, 10 advance-approach, 20.276 stop")]
    [InlineData(10, 1, "0 stop, 10 advance-approach, 20.776 approach")]
    [InlineData(-5, 0, "0 advance-approach, 5.276 stop")]
    public void A_flashing_lamp_is_one_aspect_from_its_first_pulse_until_one_is_overdue(int from, int last, string expected)
    {
        var pulses = Enumerable.Range(0, 20 + last).Select(pulse => $"{from + (pulse / 2.0)} CP/YECR={1 - (pulse % 2)}");

        Assert.Equal(expected, Played.At("CP", string.Join("; ", pulses)).History("2E"));
    }

    [Fact]
    public void A_lamp_that_changes_too_slowly_is_not_flashing() => Assert.Equal(
        "0 stop, 10 approach, 12 stop, 14 approach", Played.At("CP", "10 CP/YECR=1; 12 CP/YECR=0; 14 CP/YECR=1").History("2E"));

    [Theory]
    [InlineData("approach_lit: true", "approach_lit: true", "0 stop, 10 approach, 20 stop")]
    [InlineData("approach_lit: true", "approach_lit: false", "0 stop")]
    [InlineData("intended: {clear: HR and DR, approach: HR}", "", "0 -, 20 stop")]
    public void An_approach_lit_signal_with_no_train_near_is_as_intended_or_else_unknown(string old, string edit, string expected) =>
        Assert.Equal(expected, Played.At("MP4", "10 MP4/HR=1; 20 CP/MTR=0", railroad: Mill.With(old, edit).OrThrow()).History("41"));

    [Fact]
    public void Dropped_relays_are_unknown_from_settle_before_the_power_fails_until_5_s_after_it_is_back()
    {
        var replay = Played.At("CP", "9 CP/1TR=0 MTR=0 1NWPR=0; 10 CP/POR=0; 20 MP4/BTR=0; 30 CP/POR=1; 32 CP/1TR=1 1NWPR=1");

        Assert.Equal("0 clear, 9 -, 32 clear", replay.History("1T"));
        Assert.Equal("0 clear, 9 -, 35.001 occupied", replay.History("MT"));
        Assert.Equal("0 normal, locked, 9 -, 32 normal, locked", replay.History("1"));
        Assert.Equal(("0 clear", "0 clear, 20 occupied"), (replay.History("AT"), replay.History("BT")));
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("-30 CP/1TBK=1", "Track 1T blocked")]
    [InlineData("-30 CP/1TBK=1; -20 CP/1TBK=0", "")]
    [InlineData("5 CP/1MOTOR=0 1BK=1 2EFL=1 POR=0", "Power at CP, Switch 1 blocked, Switch 1 hand, Signal 2E fleeted")]
    public void A_mode_has_a_row_if_it_was_ever_in_force(string steps, string expected)
    {
        var headings = TimingDiagram.Draw(Played.At("CP", steps), 1000, mostRows: 80).Shapes
            .Where(shape => shape.Ink == Ink.Heading).Select(shape => shape.Text);

        Assert.Equal(expected, string.Join(", ", headings.Where(heading => heading!.Split(' ').Length > 2)));
    }

    [Fact]
    public void A_step_says_what_it_did_to_a_mode() =>
        Assert.Equal("Track 1T blocked", Assert.Single(Played.At("CP", "5 CP/1TBK=1").Playback.Steps).Effect);
}
