using static Telemetry.Tests.Scenario;

namespace Telemetry.Tests;

/// <summary>What a territory can say about how it is worked: blocks, hand operation, power, and how its signals are lit.</summary>
public sealed class OperatingModeTests
{
    private const string BlockedTracks = "{id: MT, clear: MTR} => {id: MT, clear: MTR, blocked: BLK}"
        + " ++ {id: 1T, clear: 1TR} => {id: 1T, clear: 1TR, blocked: BLK}";

    private const string Power = "milepost: 12\n  tracks => milepost: 12\n  power_off: POFF\n  tracks";
    private const string Signal2E = "approach: [AT]\n    time_locking: 180s => approach: [AT]\n    time_locking: 180s\n    ";
    private const string FiveThrows = "100 W1/1NWPR=0; 109 W1/1RWPR=1; 120 W1/1RWPR=0; 130 W1/1NWPR=1; 140 W1/1NWPR=0; 150 W1/1RWPR=1; "
        + "160 W1/1RWPR=0; 170 W1/1NWPR=1; 180 W1/1NWPR=0; 190 W1/1RWPR=1; ";

    private const string Lamps =
        "aspects: {clear: GECR, approach: YECR} => aspects: {clear: GECR, restricting: YECR flashes, approach: YECR}"
        + " ++ intended: {clear: HR and DR, approach: HR} => ";

    private const string Leading = "passed: SIGNAL} => passed: SIGNAL, lead: LEAD}";
    private const string CabSignalsEnd = "approach: [AT]\n        routes: [{id: block => approach: [AT]\n        ends_cab_signals: true\n"
        + "        routes: [{id: block";

    [Theory]
    [InlineData("5 W1/BLK=1; 50 W1/MTR=0; 60 W1/MTR=1; 62 W1/MTR=0; 90 W1/MTR=1", "")]
    [InlineData("5 W1/BLK=1; 10 W1/1LR=0; 20 W1/ATR=0; 60 W1/1TR=0; 70 W1/1TR=1; 76 W1/1LR=1", "")]
    [InlineData(TrainOnMain + "120 W1/BLK=1; 150 W1/MTR=1", "loss-of-shunt W1 MT 150..150")]
    [InlineData(TrainOnMain + "120 W1/BLK=1; 140 W1/BLK=0; 150 W1/MTR=1", "train-lost W1 MT 150..")]
    // One warning an element for each spell of work, but for what is left behind.
    [InlineData("5 W1/BLK=1; 10 W1/1NWPR=0; 40 W1/1RWPR=1; 50 W1/1RWPR=0; 80 W1/1NWPR=1", "switch.slow W1 1 10..40")]
    [InlineData(
        "5 W1/BLK=1; 10 W1/1NWPR=0; 40 W1/1RWPR=1; 43 W1/BLK=0; 46 W1/BLK=1; 50 W1/1RWPR=0; 80 W1/1NWPR=1",
        "switch.slow W1 1 10..40; switch.slow W1 1 50..80")]
    [InlineData(
        "5 W1/BLK=1; 10 W1/1NWPR=0; 40 W1/1RWPR=1; 50 W1/1RWPR=0; 90 W1/BLK=0; 400 end", "switch.slow W1 1 10..40; switch.slow W1 1 50..")]
    [InlineData("5 W1/BLK=1; 50 W1/MTR=0; 900 end", "")]
    [InlineData("5 W1/BLK=1; 50 W1/MTR=0; 500 W1/BLK=0; 900 end", "unexplained-occupancy W1 MT 50..")]
    // The maintainer cranks the switch over with a shunt on the track.
    [InlineData("5 W1/BLK=1; 10 W1/1LR=0; 20 W1/1TR=0; 30 W1/1NWPR=0; 40 W1/1RWPR=1", "")]
    public void On_a_blocked_track_vehicles_come_and_go(string steps, string expected) => Expect(steps, expected, BlockedTracks);

    [Theory]
    [InlineData("10 W1/1LR=0; 20 W1/MTR=0; 50 W1/2EHR=1", "false-proceed.occupied W1 2E 50..")]
    [InlineData("10 W1/1LR=0; 20 W1/1TR=0; 30 W1/1TR=1; 32 W1/1LR=1", "route-release.early W1 1 32")]
    public void A_false_proceed_or_an_early_release_during_work_is_critical_and_says_so(string steps, string expected)
    {
        var finding = Expect("5 W1/BLK=1; " + steps, expected, BlockedTracks).Findings[0];

        Assert.EndsWith(" Work was under way.", finding.Summary, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("hand: HAND", TrainAtW1 + "75 W1/HAND=1; 80 W1/1NWPR=0; 120 W1/1RWPR=1; 125 W1/1LR=1", "")]
    [InlineData("hand: HAND", TrainAtW1 + "75 W1/HAND=1; 78 W1/HAND=0; 90 W1/1LR=1", "route-release.occupied W1 1 90..")]
    [InlineData("blocked: SBLK", "10 W1/SBLK=1; 12 W1/1NWPR=0; 16 W1/1RWPR=1", "switch.moved-while-blocked W1 1 12..16")]
    [InlineData("blocked: SBLK", "10.001 W1/SBLK=1; 12 W1/1NWPR=0; 16 W1/1RWPR=1", "")]
    [InlineData("blocked: SBLK", "5 W1/SBLK=1; 12 W1/1NWPR=0; 14 W1/SBLK=0; 16 W1/1RWPR=1", "")]
    [InlineData("blocked: SBLK", "5 W1/SBLK=1; 12 W1/1NWPR=0; 14.001 W1/SBLK=0; 16 W1/1RWPR=1", "switch.moved-while-blocked W1 1 12")]
    [InlineData("stroke: 9s", "10 W1/1NWPR=0; 12.999 W1/1RWPR=1", "switch.no-stroke W1 1 10..12.999")]
    [InlineData("stroke: 9s", "10 W1/1NWPR=0; 13 W1/1RWPR=1", "")]
    [InlineData("stroke: 2s", "10 W1/1NWPR=0 1RWPR=1", "")]
    [InlineData("derail: false", FiveThrows + "200 W1/1RWPR=0; 203 W1/1NWPR=1", "")]
    [InlineData("derail: false", FiveThrows + "200 W1/1RWPR=0; 202.999 W1/1NWPR=1", "switch.no-stroke W1 1 200")]
    [InlineData(
        "derail: false", FiveThrows + "200 W1/1RWPR=0 1NWPR=1; 210 W1/1RWPR=1 1NWPR=0",
        "switch.no-stroke W1 1 200; switch.no-stroke W1 1 210")]
    [InlineData("derail: false", "100 W1/1NWPR=0; 109 W1/1RWPR=1; 200 W1/1RWPR=0 1NWPR=1", "")]
    public void A_switch(string key, string steps, string expected) =>
        Expect(steps, expected, $"unlocked: 1LR}} => unlocked: 1LR, {key}}}");

    [Theory]
    [InlineData("80 W1/1NWPR=0; 82 W1/1NWPR=1", "switch.indication-lost W1 1 80..82")]
    [InlineData("80 W1/1NWPR=0; 82.001 W1/1NWPR=1", "switch.indication-lost W1 1 80; switch.run-through W1 1 80..82.001")]
    [InlineData("100 W1/ATR=1; 110 W1/1TR=1; 112 W1/1NWPR=0; 116 W1/1NWPR=1 1LR=1", "switch.indication-lost W1 1 112..116")]
    public void A_locked_switch_that_loses_its_indication_under_a_train_was_run_through(string steps, string expected) =>
        Expect(TrainAtW1 + steps, expected);

    [Theory]
    // The relays drop a moment before the bit says why, and pick up within 5 s of its going.
    [InlineData(
        "50 E1/1TR=0 1NWPR=0 1LR=0; 52 E1/POFF=1; 500 E1/POFF=0; 505 E1/1TR=1 1NWPR=1; 506 E1/1LR=1", "site.power-off E1 E1 52..500")]
    [InlineData("50 E1/1TR=0 1LR=0 POFF=1; 51 E1/POFF=0; 52 E1/1TR=1; 53 E1/1LR=1", "")]
    // A train may go into the dead site, and one that is there when the power returns is sure.
    [InlineData(TrainOnMain + "150 E1/1TR=0 ATR=0 1LR=0 POFF=1; 200 W1/MTR=1; 900 end", "site.power-off E1 E1 150..")]
    [InlineData(
        TrainOnMain + "150 E1/1TR=0 ATR=0 1LR=0 POFF=1; 200 W1/MTR=1; 300 E1/POFF=0; 301 E1/1TR=1; 307 E1/1LR=1; 400 E1/ATR=1",
        "site.power-off E1 E1 150..300; train-lost E1 AT 400..")]
    // A relay that is up still says what it says.
    [InlineData(
        "10 E1/POFF=1; 20 W1/1LR=0; 30 W1/MTR=0; 50 W1/2EHR=1",
        "site.power-off E1 E1 10..; unexplained-occupancy W1 MT 30; false-proceed.occupied W1 2E 50")]
    public void Without_power_a_sites_dropped_relays_say_nothing(string steps, string expected) => Expect(steps, expected, Power);

    [Theory]
    [InlineData("call_on: true", "")]
    [InlineData("call_on: false", "false-proceed.occupied W1 2E 150..")]
    public void An_office_proceed_is_favorable_where_there_is_no_call_on(string key, string expected) => Expect(
        TrainOnMain + "140 W1/1LR=0; 150 W1/2EGK=1",
        expected,
        $"{{clear: 2EHR and 2EDR, approach: 2EHR, restricting: 2EBR}} => {{proceed: 2EHR or 2EGK}}\n    {key}");

    [Theory]
    [InlineData("", "route-release.slow W1 1 110..")]
    [InlineData("1 W1/FLEET=1; ", "")]
    public void A_fleeted_route_stays_locked(string fleeting, string expected) =>
        Expect(fleeting + TrainAtW1 + "100 W1/ATR=1; 110 W1/1TR=1; 900 end", expected, $"{Signal2E}fleeted: FLEET");

    [Theory]
    [InlineData("10 M1/WHR=1; 20 E1/2EAHR=1; 30 M1/WHR=0", "")]
    [InlineData("10 M1/WHR=1; 20 E1/2EAHR=1; 30.001 M1/WHR=0", "false-proceed.conflict E1 2EA 20..30.001")]
    [InlineData("10 E1/2EAHR=1; 20 M1/WHR=1; 22.001 M1/WHR=0", "false-proceed.conflict M1 W 20..22.001")]
    public void An_automatic_signal_has_propagation_to_tumble_down_but_not_to_clear_wrongly(string steps, string expected) =>
        Expect("5 E1/1LR=0; " + steps, expected);

    [Theory]
    [InlineData(500, 60, "")]
    [InlineData(1000, 30, "")]
    [InlineData(333, 90, "")]
    // Too slow to be a flashing aspect, it is a steady yellow that comes and goes.
    [InlineData(1500, 1, "false-proceed.occupied MP12 121 50..51.5")]
    public void A_flashing_lamp_is_one_steady_aspect(int phase, int pulses, string expected)
    {
        var changes = Enumerable.Range(0, pulses * 2)
            .Select(change => FormattableString.Invariant($"{50 + (change * phase / 1000.0)} MP12/YECR={1 - (change % 2)}"));

        Expect("10 MP12/BTR=0; " + string.Join("; ", changes), expected, Lamps);
    }

    [Theory]
    [InlineData("", "10 E1/1LR=0; 12 E1/2EAHR=1 2EADR=1", "false-proceed.sequence E1 2EA 12..")]
    [InlineData("approach_lit: true\n    lit: EHR or RED", "10 E1/1LR=0; 12 E1/2EAHR=1 2EADR=1", "")]
    [InlineData(
        "approach_lit: true\n    lit: EHR or RED", "5 M1/RED=1; 10 E1/1LR=0; 12 E1/2EAHR=1 2EADR=1", "false-proceed.sequence E1 2EA 12..")]
    [InlineData("approach_lit: true\n    intended: {approach: HR}", "5 M1/HR=1; 10 E1/1LR=0; 12 E1/2EAHR=1 2EADR=1", "")]
    [InlineData(
        "approach_lit: true\n    intended: {approach: HR}", "10 E1/1LR=0; 12 E1/2EAHR=1 2EADR=1", "false-proceed.sequence E1 2EA 12..")]
    // Its aspects have been seen to stand with the lamps out, so they are its controls.
    [InlineData(
        "approach_lit: true\n    lit: LAMP", "2 M1/EHR=1; 8 M1/EHR=0; 10 E1/1LR=0; 12 E1/2EAHR=1 2EADR=1",
        "false-proceed.sequence E1 2EA 12..")]
    public void A_dark_approach_lit_signal_is_not_at_stop(string keys, string steps, string expected) =>
        Expect(
            steps,
            expected,
            $"aspects: {{clear: EHR and EDR, approach: EHR}} => aspects: {{clear: EHR and EDR, approach: EHR}}\n    {keys}");

    [Theory]
    [InlineData(Leading, "5 ATC/LEAD=0; 10 ATC/CUTOUT=1 VOLTS=20", "")]
    [InlineData(Leading, "5 ATC/LEAD=0; 10 ATC/CUTOUT=1; 20 ATC/LEAD=1", "cab.cut-out-speed ATC ATC 20..")]
    [InlineData(CabSignalsEnd, "5 MP12/HR=1 DR=1 GECR=1; 20 ATC/SIGNAL=MP12/121; 30 ATC/CUTOUT=1; 50 ATC/SIGNAL=ELSEWHERE/1", "")]
    [InlineData(CabSignalsEnd, "5 MP12/HR=1 DR=1 GECR=1; 20 ATC/SIGNAL=MP12/121; 25 ATC enters prairie; 30 ATC/CUTOUT=1", "")]
    [InlineData(
        CabSignalsEnd, "5 MP12/HR=1 DR=1 GECR=1; 20 ATC/SIGNAL=MP12/121; 30 ATC/CUTOUT=1; 50 ATC/SIGNAL=XING/1E",
        "cab.cut-out-speed ATC ATC 50..")]
    [InlineData(null, "5 ATC/SPEED=40; 10 ATC/CAB=approach ALARM=1; 18 ATC/CAB=clear", "")]
    [InlineData(null, "5 ATC/SPEED=40; 10 ATC/CAB=approach ALARM=1; 18.001 ATC/CAB=clear", "cab.delay-time ATC ATC 10..")]
    [InlineData(null, "5 ATC/SPEED=20; 10 ATC/CAB=restricting ALARM=1; 12 ATC/CAB=approach", "cab.delay-time ATC ATC 10..")]
    [InlineData(
        "rated_volts: 32 => rated_volts: 32\n    latches: true",
        "5 ATC/SPEED=40; 10 ATC/CAB=approach ALARM=1; 11 ATC/CAB=clear",
        "cab.delay-time ATC ATC 10..")]
    public void The_onboard_rules_judge_only_an_apparatus_that_is_in_charge(string? edit, string steps, string expected) =>
        Expect(steps, expected, edit);
}
