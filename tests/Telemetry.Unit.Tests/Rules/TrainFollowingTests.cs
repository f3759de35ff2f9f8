using static Telemetry.Tests.Scenario;

namespace Telemetry.Tests;

/// <summary>Several trains, and moves other than straight through. East is W1/AT, 1T, MT or ST, E1/1T, E1/AT, W2/AT.</summary>
public sealed class TrainFollowingTests
{
    /// <summary>The first train has gone on past M1 to W2/AT, and a second waits behind it on E1/AT, from 400 s.</summary>
    private const string TwoInSection = TrainInSection + "200 W2/ATR=0; 220 E1/ATR=1; "
        + "230 W1/1LR=0; 232 W1/2EHR=1; 240 W1/ATR=0; 260 W1/1TR=0; 260.3 W1/2EHR=0; 270 W1/MTR=0; 280 W1/ATR=1; 290 W1/1TR=1; "
        + "296 W1/1LR=1; "
        + "330 E1/1LR=0; 332 E1/2EAHR=1; 350 E1/1TR=0; 350.3 E1/2EAHR=0; 360 E1/ATR=0; 380 W1/MTR=1; 390 E1/1TR=1; 396 E1/1LR=1; ";

    /// <summary>The first train of <see cref="TwoInSection"/> leaves W2/AT for W2/MT, but for W2/1T and W2/AT clearing.</summary>
    private const string FirstGoesOn = "500 W2/1LR=0; 502 W2/2EHR=1; 520 W2/1TR=0; 520.3 W2/2EHR=0; 530 W2/MTR=0; ";

    /// <summary>A second train is called on behind the one on MT, and is wholly there with it at 230 s.</summary>
    private const string CalledOn = TrainOnMain
        + "150 W1/1LR=0; 152 W1/2EBR=1; 160 W1/ATR=0; 200 W1/1TR=0; 200.3 W1/2EBR=0; 220 W1/ATR=1; 230 W1/1TR=1; 236 W1/1LR=1; ";

    /// <summary>Something leaves MT eastward and stands on E1/AT from 340 s. MT still reads occupied.</summary>
    private const string HeadEndLeaves =
        "300 E1/1LR=0; 302 E1/2EAHR=1; 320 E1/1TR=0; 320.3 E1/2EAHR=0; 330 E1/ATR=0; 340 E1/1TR=1; 346 E1/1LR=1; ";

    /// <summary>A second train has been called on into E1/AT behind the first, which then reaches W2/AT.</summary>
    private const string CloseBehind = TrainInSection
        + "230 W1/1LR=0; 232 W1/2EHR=1; 240 W1/ATR=0; 260 W1/1TR=0; 260.3 W1/2EHR=0; 270 W1/MTR=0; 280 W1/ATR=1; 290 W1/1TR=1; "
        + "296 W1/1LR=1; 330 E1/1LR=0; 332 E1/2EABR=1; 350 E1/1TR=0; 350.3 E1/2EABR=0; 380 W1/MTR=1; 390 E1/1TR=1; 396 E1/1LR=1; "
        + "400 M1/EHR=1; 450 W2/ATR=0; 450.3 M1/EHR=0; ";

    private const string Signaled = "10 W1/1LR=0; 12 W1/2EHR=1; 20 W1/ATR=0; ";
    private const string Spur = "id: M1\n  kind: automatic-block => id: M1\n  kind: automatic-block\n  switches:\n"
        + "  - {id: SP, kind: hand, track: E1/AT, normal: SPNWPR, reverse: SPRWPR, exit: reverse}";

    private const string Yard = "tracks: [1T, ST]\n      next: E1/2EB => tracks: [1T]\n      exit: true";
    private const string CodedMain = "{id: MT, clear: MTR} => {id: MT, clear: MTR, shunt_time: 4s, clear_time: 7s}";
    private const string DeadSection = "{id: 1T, clear: 1TR} => {id: 1T, clear: 1TR, dead_section_feet: 60, special_circuit: true}";

    [Theory]
    [InlineData(TwoInSection + "450 W2/ATR=1", "train-lost W2 AT 450..")]
    [InlineData(TwoInSection + "450 W2/ATR=1; 450.5 M1/EHR=1; 454 W2/ATR=0; 454.3 M1/EHR=0", "loss-of-shunt W2 AT 450..454")]
    // The follower may pass an automatic signal into the first train's block, and is then as sure as ever when they part.
    [InlineData(TwoInSection + "450 E1/ATR=1", "")]
    [InlineData(TwoInSection + "450 E1/ATR=1; " + FirstGoesOn + "550 W2/1TR=1; 556 W2/1LR=1; 600 W2/ATR=1", "train-lost W2 AT 600..")]
    // The leader's front track clears with the follower in the block behind it.
    [InlineData(CloseBehind + "500 W2/ATR=1", "train-lost W2 AT 500..")]
    [InlineData(CalledOn, "")]
    [InlineData(CalledOn + HeadEndLeaves + "400 W1/MTR=1", "train-lost W1 MT 400..")]
    // A train beyond a stop signal, or on the other track, is no excuse.
    [InlineData(TrainAtW1 + "100 W1/ATR=1; 104 W1/ATR=0; 150 W1/1TR=1 MTR=1", "loss-of-shunt W1 AT 100..104")]
    [InlineData(
        TrainOnMain + "120 W1/1NWPR=0; 124 W1/1RWPR=1; 125 W1/1LR=0; 126 W1/2EHR=1; 130 W1/ATR=0; 160 W1/1TR=0; 160.3 W1/2EHR=0; "
            + "165 W1/MTR=1",
        "train-lost W1 MT 165..")]
    public void Another_train_accounts_for_a_vanishing_only_if_this_one_could_have_followed_it(string steps, string expected) =>
        Expect(steps, expected);

    [Theory]
    // A follower does not end it, unless it has run through both the track that was left and the one ahead.
    [InlineData("470 M1/EHR=1; 480 W2/ATR=0; 480.3 M1/EHR=0; 490 E1/ATR=1", "train-lost W2 AT 450..")]
    [InlineData("470 M1/EHR=1; 480 W2/ATR=0; 480.3 M1/EHR=0; 490 E1/ATR=1; " + FirstGoesOn + "540 W2/ATR=1", "train-lost W2 AT 450..")]
    [InlineData(
        "470 M1/EHR=1; 480 W2/ATR=0; 480.3 M1/EHR=0; 490 E1/ATR=1; " + FirstGoesOn + "540 W2/ATR=1; 550 W2/1TR=1; 556 W2/1LR=1",
        "train-lost W2 AT 450..550")]
    [InlineData("500 W2/1LR=0; 502 W2/2EHR=1; 520 W2/1TR=0; 520.3 W2/2EHR=0", "train-lost W2 AT 450..520")]
    // What seemed to be the follower moving up has gone on without it, so it was the lost train.
    [InlineData(
        "470 M1/EHR=1; 480 W2/ATR=0; 480.3 M1/EHR=0; " + FirstGoesOn + "540 W2/ATR=1; 600 E1/ATR=1",
        "train-lost W2 AT 450..480; train-lost E1 AT 600..")]
    public void A_train_is_lost_until_it_is_found(string steps, string expected) =>
        Expect(TwoInSection + "450 W2/ATR=1; " + steps, expected);

    [Fact]
    public void A_finding_says_which_train_its_direction_and_which_was_behind_it()
    {
        var finding = Expect(TwoInSection + "450 W2/ATR=1; 470 M1/EHR=1", "train-lost W2 AT 450..").Findings[0];

        Assert.Equal(new TrainIdentity("W1/AT@2026-03-02T12:00:20.000Z", "east", null, "W1/AT@2026-03-02T12:04:00.000Z"), finding.Train);
        Assert.Equal(
            "A train vanished from track AT at W2, heading into track 1T: the track showed clear, and the train had gone nowhere else. "
            + "The train was first seen on track AT at W1 at 12:00:20 UTC and was running east. "
            + "Another train was behind it, on track AT at E1. Signal E at M1 showed proceed into track AT.",
            finding.Summary);
    }

    [Theory]
    [InlineData(TrainAtW1 + "80 W1/1LR=1")]
    [InlineData(TrainAtW1 + "100 W1/ATR=1; 110 W1/1TR=1; 112 W1/1LR=1")]
    [InlineData(Signaled + "60 W1/1TR=0")]
    public void A_route_or_signal_finding_names_the_same_train(string steps) =>
        Assert.Equal(new TrainIdentity("W1/AT@2026-03-02T12:00:20.000Z", "east", null, null), Assert.Single(Run(steps).Findings).Train);

    [Theory]
    // What stays behind is not sure, until it takes a signal and moves.
    [InlineData(TrainOnMain + HeadEndLeaves + "900 end", "")]
    [InlineData(TrainOnMain + HeadEndLeaves + "900 W1/MTR=1", "unexplained-occupancy W1 MT 340..900")]
    [InlineData(TrainOnMain + HeadEndLeaves + "400 E1/ATR=1", "train-lost E1 AT 400..")]
    [InlineData(
        TrainOnMain + HeadEndLeaves + "400 W1/1LR=0; 402 W1/2WAHR=1; 420 W1/1TR=0; 420.3 W1/2WAHR=0; 430 W1/MTR=1; 440 W1/1TR=1; "
            + "446 W1/1LR=1",
        "train-lost W1 1T 440..")]
    // The engine comes back to its cars.
    [InlineData(
        TrainOnMain + HeadEndLeaves + "400 E1/1LR=0; 402 E1/2WBR=1; 420 E1/1TR=0; 420.3 E1/2WBR=0; 430 E1/ATR=1; 440 E1/1TR=1; "
            + "446 E1/1LR=1; "
            + "500 W1/MTR=1",
        "train-lost W1 MT 500..")]
    // It shoves cars past E1 and backs away, so it is they that are not sure.
    [InlineData(
        TrainOnMain + HeadEndLeaves + "400 W1/1LR=0; 402 W1/2WAHR=1; 420 W1/1TR=0; 420.3 W1/2WAHR=0; 500 E1/ATR=1",
        "unexplained-occupancy E1 AT 340..500")]
    // A track that fails behind a train is not the train backing up.
    [InlineData(
        TrainOnMain + "120 E1/1LR=0; 122 E1/2EAHR=1; 130 E1/1TR=0; 130.3 E1/2EAHR=0; 135 W1/1LR=0; 136 W1/1TR=0; 150 W1/MTR=1; "
            + "200 W1/1TR=1; "
            + "206 W1/1LR=1",
        "signal.passed-at-stop W1 2WA 136; unexplained-occupancy W1 1T 150..200")]
    // It was talked past the signal into a circuit that had failed.
    [InlineData(
        "5 E1/1LR=0; 6 E1/1TR=0; " + TrainOnMain + "200 W1/MTR=1; 210 E1/ATR=0",
        "unexplained-occupancy E1 1T 6..; signal.passed-at-stop E1 2EA 200")]
    public void When_a_train_parts(string steps, string expected) => Expect(steps, expected);

    [Theory]
    [InlineData("75 W1/MTR=1; 300 W1/MTR=0", "")]
    [InlineData("75 W1/MTR=1; 85 W1/MTR=0", "loss-of-shunt W1 MT 75..85")]
    [InlineData("75 W1/MTR=1; 85.001 W1/MTR=0", "")]
    [InlineData("72 W1/ATR=1; 75 W1/MTR=1; 90 W1/1TR=1; 91 W1/MTR=0; 96 W1/1LR=1", "loss-of-shunt W1 MT 75..91")]
    [InlineData("72 W1/ATR=1; 75 W1/MTR=1; 90 W1/1TR=1; 96 W1/1LR=1; 120 W1/MTR=0", "train-lost W1 MT 90..120")]
    [InlineData("72 W1/ATR=1; 75 W1/MTR=1; 300 W1/1TR=1; 306 W1/1LR=1", "train-lost W1 1T 300..")]
    // Under the middle of a train.
    [InlineData("80 W1/1TR=1; 110 W1/1TR=0", "loss-of-shunt W1 1T 80..110")]
    public void A_train_that_draws_back_and_vanishes_lost_shunt_on_the_track_ahead(string steps, string expected) =>
        Expect(TrainAtW1 + steps, expected);

    [Theory]
    [InlineData("200 M1/SPNWPR=0; 205 M1/SPRWPR=1; 250 E1/ATR=1", "")]
    [InlineData("200 M1/SPNWPR=0; 205 M1/SPRWPR=1; 245 M1/SPRWPR=0; 249 M1/SPNWPR=1; 251 E1/ATR=1", "")]
    [InlineData("200 M1/SPNWPR=0; 205 M1/SPRWPR=1; 245 M1/SPRWPR=0; 249 M1/SPNWPR=1; 251.001 E1/ATR=1", "train-lost E1 AT 251.001..")]
    [InlineData("250 E1/ATR=1; 251 M1/SPNWPR=0; 254 M1/SPRWPR=1", "train-lost E1 AT 250..")]
    // A circuit two ahead has failed meanwhile, which is not the train having skipped one.
    [InlineData("200 M1/SPNWPR=0; 205 M1/SPRWPR=1; 220 W2/1TR=0 1LR=0; 250 E1/ATR=1", "unexplained-occupancy W2 1T 220..")]
    // What comes out of the spur is a sure train.
    [InlineData(
        "200 M1/SPNWPR=0; 205 M1/SPRWPR=1; 250 E1/ATR=1; 400 E1/ATR=0; 420 M1/SPRWPR=0; 425 M1/SPNWPR=1; 500 E1/ATR=1",
        "train-lost E1 AT 500..")]
    public void A_train_may_leave_by_a_switch_that_lies_toward_its_exit(string steps, string expected) =>
        Expect(TrainInSection + steps, expected, Spur);

    [Theory]
    [InlineData("2 W1/1NWPR=0; 6 W1/1RWPR=1; ", "")]
    [InlineData("", "train-lost W1 1T 110..")]
    public void A_train_may_leave_by_a_route_that_ends_off_circuit(string lining, string expected) =>
        Expect(lining + Signaled + "60 W1/1TR=0; 60.3 W1/2EHR=0; 100 W1/ATR=1; 110 W1/1TR=1; 116 W1/1LR=1", expected, Yard);

    [Theory]
    [InlineData("62 W1/ATR=1; 63 W1/1TR=1; 69 W1/MTR=0 1LR=1", "")]
    [InlineData("62 W1/ATR=1; 63 W1/1TR=1; 69 W1/1LR=1; 69.001 W1/MTR=0", "train-lost W1 1T 63..69.001")]
    [InlineData("70 W1/MTR=0; 100 W1/ATR=1; 110 W1/1TR=1; 116 W1/1LR=1; " + HeadEndLeaves + "349 W1/MTR=1", "")]
    [InlineData(
        "70 W1/MTR=0; 100 W1/ATR=1; 110 W1/1TR=1; 116 W1/1LR=1; " + HeadEndLeaves + "349.001 W1/MTR=1", "unexplained-occupancy W1 MT 340")]
    public void A_slow_track_has_its_own_time_to_drop_and_to_pick_up(string steps, string expected) =>
        Expect(Signaled + "60 W1/1TR=0; 60.3 W1/2EHR=0; " + steps, expected, CodedMain);

    [Theory]
    [InlineData("130 W1/1TR=0", "loss-of-shunt W1 1T 70..130")]
    [InlineData("100 W1/MTR=0; 106 W1/1LR=1", "loss-of-shunt W1 1T 70..100")]
    [InlineData("130.001 W1/1TR=0", "loss-of-shunt W1 1T 70; train-lost W1 1T 70..130.001")]
    public void An_engine_may_vanish_for_a_minute_in_a_protected_dead_section(string steps, string expected) =>
        Expect(Signaled + "60 W1/1TR=0; 60.3 W1/2EHR=0; 62 W1/ATR=1; 70 W1/1TR=1; " + steps, expected, DeadSection);

    [Theory]
    [InlineData(Signaled + "70 W1/MTR=0; 70.3 W1/2EHR=0; 100 W1/ATR=1", "track.skipped W1 1T 70..100")]
    [InlineData(Signaled + "62 W1/ATR=1; 70 W1/MTR=0; 70.3 W1/2EHR=0", "track.skipped W1 1T 62..70")]
    [InlineData(
        TrainOnMain + "120 E1/1LR=0; 122 E1/2EAHR=1; 132 W1/MTR=1; 140 E1/ATR=0; 140.3 E1/2EAHR=0",
        "track.skipped E1 1T 132..140; train-lost W1 MT 132..140")]
    // A second train keeps MT down, so it shows only when the first moves on.
    [InlineData(
        CalledOn + "300 E1/1LR=0; 302 E1/2EAHR=1; 330 E1/ATR=0; 330.3 E1/2EAHR=0; 400 W2/ATR=0; 420 E1/ATR=1; 500 E1/1LR=1",
        "track.skipped E1 1T 330; unexplained-occupancy E1 AT 330..420")]
    [InlineData(CalledOn + "330 E1/ATR=0; 400 W2/ATR=0; 420 E1/ATR=1", "unexplained-occupancy E1 AT 330..420")]
    // The track beyond has failed by itself, and the train at the open end, which had no signal, has gone away again.
    [InlineData("20 W1/ATR=0; 70 W1/MTR=0; 100 W1/ATR=1", "unexplained-occupancy W1 MT 70..")]
    public void Track_skipped(string steps, string expected) => Expect(steps, expected);

    [Fact]
    public void A_dead_track_is_blamed_though_the_next_is_open_ended() => Expect(
        TrainOnMain + "120 E1/1LR=0; 122 E1/2EAHR=1; 140 E1/ATR=0; 140.3 E1/2EAHR=0; 160 W1/MTR=1",
        "track.skipped E1 1T 140..160",
        "- {id: AT, clear: ATR} => - {id: AT, clear: ATR, entry: true}");

    [Theory]
    [InlineData("801 1402", "track.unreliable W1 MT 1402..")]
    [InlineData("800 1402", "")]
    [InlineData("801 605000", "track.unreliable W1 MT 605000..")]
    [InlineData("801 605001", "")]
    [InlineData("801 1402 5000 700000", "track.unreliable W1 MT 1402..609800")]
    public void A_third_loss_in_a_week_makes_a_track_unreliable(string laterLosses, string expected)
    {
        var losses = laterLosses.Split(' ').Prepend("200").Select(at => $"{at} W1/MTR=1; {at}.5 W1/MTR=0");

        var found = Run(TrainOnMain + string.Join("; ", losses)).Findings.Where(finding => finding.Rule == Rule.TrackUnreliable);

        Assert.Equal(
            expected, string.Concat(found.Select(f => $"{f.Rule.Name} {f.Site} {f.Subject} {Seconds(f.Start)}..{Seconds(f.End)}")));
    }

    [Fact]
    public void An_unreliable_track_gathers_its_later_losses_in_one_finding()
    {
        var losses = Enumerable.Range(1, 5).Select(hour => $"{hour * 3600} W1/MTR=1; {hour * 3600}.5 W1/MTR=0");

        var finding = Assert.Single(Run(TrainOnMain + string.Join("; ", losses)).Findings, f => f.Rule == Rule.TrackUnreliable);

        Assert.Equal(5, finding.Measured);
        Assert.Contains(
            "on 5 occasions, from 2026-03-02T13:00:00.000Z to 2026-03-02T17:00:00.000Z", finding.Summary, StringComparison.Ordinal);
    }

    [Theory]
    // The second loss proves to have been a train going into a track whose recorder lost the line.
    [InlineData("200 W1/MTR=1; 201 W1/MTR=0; 1000 W1/MTR=1; 1020 W1/MTR=0; E1 loses; 1030 E1/X=1; 2000 W1/MTR=1; 2001 W1/MTR=0")]
    // The circuit beyond a stop signal bobs while the train waits.
    [InlineData("120 E1/1LR=0; 200 E1/1TR=0; 210 E1/1TR=1; 211 E1/1TR=0; 1000 E1/1TR=1; 1001 E1/1TR=0; 2000 E1/1TR=1; 2001 E1/1TR=0")]
    public void A_loss_that_is_in_doubt_does_not_count(string steps)
    {
        var findings = Run(TrainOnMain + steps).Findings;

        Assert.True(findings.Count(finding => finding.Rule == Rule.LossOfShunt) >= 2);
        Assert.DoesNotContain(findings, finding => finding.Rule.Severity == Severity.Critical);
    }

    [Theory]
    [InlineData("70 W1/STR=0", "train.off-route W1 2E 70..70")]
    // The siding has failed, or been shunted, as the train goes by.
    [InlineData("70 W1/STR=0; 72 W1/MTR=0", "unexplained-occupancy W1 ST 70..")]
    [InlineData("70 W1/MTR=0; 75 W1/STR=0", "unexplained-occupancy W1 ST 75..")]
    [InlineData("E1 loses; 65 E1/X=1; 70 W1/STR=0", "recorder.gap E1 E1 0..65")]
    [InlineData("300 W1/STR=0", "unexplained-occupancy W1 ST 300..")]
    [InlineData("300 W1/STR=0; 310 W1/ATR=1; 320 W1/1TR=1; 326 W1/1LR=1", "train.off-route W1 2E 300..300")]
    public void Train_off_route(string steps, string expected) => Expect(Signaled + "60 W1/1TR=0; 60.3 W1/2EHR=0; " + steps, expected);

    [Theory]
    [InlineData("160 E1/ATR=0", "signal.overrun E1 2EA 150..160; unexplained-occupancy E1 1T 150..")]
    [InlineData("160 E1/ATR=0; 170 W1/MTR=1", "signal.overrun E1 2EA 150..160")]
    [InlineData("151 E1/1RWPR=0; 160 W1/MTR=1", "signal.overrun E1 2EA 150; switch.run-through E1 1 151..; switch.slow E1 1 151..")]
    [InlineData("200 E1/1TR=1; 206 E1/1LR=1", "unexplained-occupancy E1 1T 150..200")]
    [InlineData("270.002 E1/ATR=0", "unexplained-occupancy E1 1T 150..")]
    public void A_train_that_passes_stop_against_the_switch_overran_once_that_is_borne_out(string steps, string expected) =>
        Expect(TrainOnMain + "120 E1/1NWPR=0; 124 E1/1RWPR=1; 150 E1/1TR=0 1LR=0; " + steps, expected);

    [Theory]
    [InlineData("220 W1/1TR=1; 226 W1/1LR=1", "")]
    [InlineData("220.001 W1/1TR=1; 226 W1/1LR=1", "train-lost W1 1T 220.001..")]
    public void An_engine_in_the_plant_has_two_minutes_to_back_out_at_an_open_end(string steps, string expected) =>
        Expect(Signaled + "60 W1/1TR=0; 60.3 W1/2EHR=0; 65 W1/ATR=1; 100 W1/ATR=0; " + steps, expected);

    [Fact]
    public void A_train_may_have_gone_into_a_track_that_was_unknown_then_whatever_that_has_done_since() => Expect(
        TrainOnMain + "E1 loses; 140 E1/X=1; 150 W1/MTR=1; 152 E1/1TR=0; 153 E1/1TR=1",
        "recorder.gap E1 E1 0..140");

    [Fact]
    public void A_follower_may_close_up_on_a_train_before_the_first_signal_of_the_territory() => Expect(
        "10 W1/YTR=0; 20 W1/ZTR=0; 25 W1/YTR=1; 30 W1/ATR=0; 35 W1/ZTR=1; 100 W1/YTR=0; 110 W1/ZTR=0; 115 W1/YTR=1; 200 W1/ZTR=1",
        "",
        "milepost: 10\n  tracks:\n  - {id: AT, clear: ATR, entry: true} => milepost: 10\n  tracks:\n  - {id: AT, clear: ATR}\n"
            + "  - {id: YT, clear: YTR, entry: true}\n  - {id: ZT, clear: ZTR, neighbors: [YT, AT]}");

    [Fact]
    public void A_train_that_backs_toward_a_test_shunt_is_not_taken_for_it() => Expect(
        TrainInSection + "200 W2/ATR=0; 220 E1/ATR=1; 300 E1/1TR=0 1LR=0; 320 E1/ATR=0; 330 E1/1TR=1; 336 E1/1LR=1; 400 W2/ATR=1",
        "unexplained-occupancy E1 1T 300..330");

    [Fact]
    public void A_second_train_that_was_never_there_is_not_lost_when_a_slow_track_picks_up() =>
        Expect(CalledOn + HeadEndLeaves + "347 W1/MTR=1", "", CodedMain);

    [Fact]
    public void A_train_may_be_talked_over_a_switch_that_will_not_indicate() => Expect(
        TrainOnMain + "120 E1/1NWPR=0; 400 E1/1TR=0 1LR=0; 420 E1/ATR=0; 440 W1/MTR=1",
        "switch.slow E1 1 120..; signal.passed-at-stop E1 2EA 400");

    [Theory]
    // With a signal clear for a train on its approach, and the tracks picking up in either order.
    [InlineData(Signaled + "50 W1/1NWPR=0 1TR=0 MTR=0 STR=0 2EHR=0; 53 W1/1NWPR=1; 54 W1/1TR=1; 61 W1/MTR=1 STR=1; 62 W1/2EHR=1")]
    [InlineData(Signaled + "50 W1/1TR=0 MTR=0 STR=0 2EHR=0; 50.1 W1/1NWPR=0; 53 W1/1NWPR=1; 54 W1/MTR=1 1TR=1; 70 W1/STR=1; 72 W1/2EHR=1")]
    // At an open end, with nothing about; and the lock picks up with the tracks.
    [InlineData("50 W1/1NWPR=0 1LR=0 ATR=0 1TR=0 MTR=0 STR=0; 51 W1/1NWPR=1 ATR=1; 51.5 W1/1TR=1 STR=1; 52 W1/1LR=1; 58 W1/MTR=1")]
    // Under a train.
    [InlineData(Signaled + "60 W1/1TR=0; 60.3 W1/2EHR=0; 65 W1/1NWPR=0 MTR=0 STR=0; 69 W1/1NWPR=1; 70 W1/MTR=1 STR=1; 90 W1/MTR=0")]
    public void A_dip_in_the_power_is_no_train_and_no_critical(string steps) =>
        Assert.DoesNotContain(Run(steps).Changes, finding => finding.Rule.Severity == Severity.Critical);
}
