using static Telemetry.Tests.Scenario;

namespace Telemetry.Tests;

public sealed class RouteReleaseTests
{
    private const string Leaves = TrainAtW1 + "100 W1/ATR=1; 110 W1/1TR=1; ";
    private const string Cancelled = "10 W1/1LR=0; 12 W1/2EHR=1; 40 W1/2EHR=0; ";
    private const string OnBridge = "10 DRAW/4EHR=1; 20 DRAW/WAK=1; 40 DRAW/1TK=1; 40.2 DRAW/4EHR=0; ";
    private const string Approached = "5 XING/WATR=0; 10 XING/1EHR=1; ";
    private const string HandSpur = "kind: electric-lock, track: BT, normal: NWPR, reverse: RWPR, unlocked: WLR, time_locking: 5m"
        + " => kind: hand, track: BT, normal: NWPR, reverse: RWPR";

    [Theory]
    [InlineData(TrainAtW1 + "80 W1/1LR=1; 80.1 W1/1LR=0", "route-release.occupied W1 1 80..80.1")]
    [InlineData(TrainAtW1 + "80 W1/1LR=1", "route-release.occupied W1 1 80..")]
    [InlineData(TrainAtW1 + "80 W1/1NWPR=0; 84 W1/1RWPR=1", "route-release.occupied W1 1 80..84; switch.run-through W1 1 80..84")]
    [InlineData(TrainAtW1 + "80 W1/1NWPR=0; 81 W1/1LR=1; 84 W1/1RWPR=1", "route-release.occupied W1 1 81..")]
    [InlineData(TrainAtW1 + "80 W1/1NWPR=0; 84 W1/1NWPR=1", "switch.indication-lost W1 1 80..84; switch.run-through W1 1 80..84")]
    [InlineData("20 W1/ATR=0; 60 W1/1TR=0; 70 W1/1LR=0", "route-release.occupied W1 1 60..70; signal.passed-at-stop W1 2E 60")]
    [InlineData(OnBridge
        + "44 DRAW/1TK=0; 48 DRAW/1TK=1; 50 DRAW/3NWK=0; 54 DRAW/3RWK=1", "loss-of-shunt DRAW 1T 44; route-release.occupied DRAW 3 50")]
    [InlineData(OnBridge + "44 DRAW/1TK=0; 50 DRAW/1TK=1; 52 DRAW/3NWK=0; 56 DRAW/3RWK=1", "loss-of-shunt DRAW 1T 44..50")]
    // Points that began to move before the train came were not held, however long they took.
    [InlineData("20 DRAW/EAK=1; 30 DRAW/3NWK=0; 32 DRAW/3TK=1; 34 DRAW/3RWK=1", "")]
    [InlineData("20 DRAW/EAK=1; 30 DRAW/3NWK=0 3RWK=1 3TK=1", "")]
    public void Released_while_held(string steps, string expected) => Expect(steps, expected);

    [Fact]
    public void A_second_train_behind_the_first_does_not_hold_the_first_ones_route() => Expect(
        OnBridge
            + "50 DRAW/3TK=1; 55 DRAW/EAK=1; 56 DRAW/WAK=0; 60 DRAW/1TK=0; 61 DRAW/1NWK=0; 64 DRAW/1RWK=1; 70 DRAW/WAK=1; 80 DRAW/1TK=1; "
        + "90 DRAW/3TK=0; 100 DRAW/3NWK=0; 104 DRAW/3RWK=1",
        "");

    [Theory]
    [InlineData(Leaves + "115 W1/1LR=1", "")]
    [InlineData(Leaves + "114.999 W1/1LR=1", "route-release.early W1 1 114.999")]
    [InlineData(TrainAtW1 + "100 W1/ATR=1; 110 W1/1TR=1 1LR=1", "route-release.early W1 1 110")]
    [InlineData(Leaves + "113 W1/1NWPR=0; 120 W1/1RWPR=1; 130 end", "route-release.early W1 1 113")]
    [InlineData(OnBridge
        + "50 DRAW/3TK=1; 55 DRAW/EAK=1; 60 DRAW/1TK=0; 70 DRAW/3TK=0; 72 DRAW/3NWK=0; 76 DRAW/3RWK=1", "route-release.early DRAW 3 72")]
    public void Released_early(string steps, string expected) => Expect(steps, expected);

    [Theory]
    [InlineData("10 W1/1LR=0; 12 W1/2EHR=1; 14 W1/1LR=1; 14.5 W1/1LR=0", "route-release.under-signal W1 1 14..14.5", null)]
    [InlineData("10 W1/1LR=0; 12 W1/2EHR=1; 13.999 W1/1LR=1; 14.5 W1/1LR=0", "", null)]
    [InlineData("12 W1/2EHR=1; 14 W1/1LR=0", "", null)]
    [InlineData("12 W1/2EHR=1; 20 W1/1LR=0", "route-release.under-signal W1 1 12..20", null)]
    [InlineData("10 DRAW/4EHR=1; 30 DRAW/3NWK=0; 30.3 DRAW/4EHR=0; 34 DRAW/3RWK=1", "route-release.under-signal DRAW 3 30", null)]
    [InlineData("10 MP12/HR=1 YECR=1; 30 MP12/WLR=1", "route-release.under-signal MP12 SPUR 30..", null)]
    [InlineData("10 MP12/HR=1 YECR=1; 30 MP12/NWPR=0; 30.3 MP12/HR=0 YECR=0; 40 MP12/RWPR=1", "", HandSpur)]
    public void Released_under_a_signal(string steps, string expected, string? edit) => Expect(steps, expected, edit);

    [Theory]
    [InlineData(Cancelled + "202 W1/1LR=1", "")]
    [InlineData(Cancelled + "201.999 W1/1LR=1", "route-release.time-locking W1 2E 201.999")]
    [InlineData(Cancelled + "40.5 W1/1LR=1", "route-release.time-locking W1 2E 40.5")]
    [InlineData(Cancelled + "50 W1/1LR=1; 55 W1/1LR=0; 60 W1/1LR=1; 70 W1/1LR=0; 72 W1/2WAHR=1", "route-release.time-locking W1 2E 50")]
    [InlineData(Cancelled + "50 W1/2WAHR=1", "route-release.time-locking W1 2E 50")]
    [InlineData(Cancelled + "199 W1/1NWPR=0; 205 W1/1RWPR=1", "route-release.time-locking W1 2E 199")]
    [InlineData(Cancelled + "50 W1/2EHR=1; 190 W1/2EHR=0; 210 W1/1LR=1", "route-release.time-locking W1 2E 210")]
    [InlineData(Cancelled + "20 W1/ATR=0; 42 W1/1TR=0; 50 W1/MTR=0; 60 W1/1TR=1; 66 W1/1LR=1", "")]
    [InlineData(Cancelled + "20 W1/ATR=0; 40.5 W1/1LR=1; 40.7 W1/1LR=0; 42 W1/1TR=0", "")]
    [InlineData(Cancelled + "20 W1/ATR=0; 50 W1/1TR=0; 55 W1/MTR=0; 60 W1/1TR=1; 66 W1/1LR=1", "signal.passed-at-stop W1 2E 50")]
    [InlineData("10 MP12/HR=1 YECR=1; 20 MP12/HR=0 YECR=0; 289.999 MP12/WLR=1", "route-release.time-locking MP12 121 289.999")]
    [InlineData("10 MP12/HR=1 YECR=1; 20 MP12/HR=0 YECR=0; 290 MP12/WLR=1", "")]
    public void Time_locking(string steps, string expected) => Expect(steps, expected);

    [Theory]
    [InlineData(Approached + "20 XING/1EHR=0; 127.999 XING/2NHR=1", "route-release.approach-locking XING 1E 127.999")]
    [InlineData(Approached + "20 XING/1EHR=0; 128 XING/2NHR=1", "")]
    [InlineData(Approached + "20 XING/1EHR=0; 30 XING/WATR=1; 35 XING/2NHR=1", "route-release.approach-locking XING 1E 35")]
    [InlineData(Approached + "20 XING/1EHR=0; 30 XING/WATR=1; 35.001 XING/2NHR=1", "")]
    [InlineData(
        Approached + "20 XING/1EHR=0; 30 XING/WATR=1; 35 XING/WATR=0; 50 XING/2NHR=1",
        "loss-of-shunt XING WA 30; route-release.approach-locking XING 1E 50")]
    [InlineData(Approached + "20 XING/1EHR=0; 30 XING/WATR=1; 36 XING/WATR=0; 50 XING/2NHR=1", "")]
    [InlineData("10 XING/1EHR=1; 20 XING/1EHR=0; 25 XING/WATR=0; 50 XING/2NHR=1", "")]
    public void Approach_locking(string steps, string expected) => Expect(steps, expected);

    [Theory]
    [InlineData(Approached
        + "40 XING/1TR=0; 40.2 XING/1EHR=0; 45 XING/EATR=0; 60 XING/1TR=1; 65 XING/2NHR=1", "route-release.route-changed XING 2N 65")]
    [InlineData(Approached + "40 XING/1TR=0; 40.2 XING/1EHR=0; 45 XING/EATR=0; 60 XING/1TR=1; 65.001 XING/2NHR=1", "")]
    [InlineData(Approached + "40 XING/1TR=0; 40.2 XING/1EHR=0; 45 XING/EATR=0; 60 XING/1TR=1; 70 XING/EATR=1 WATR=1; 71 XING/2NHR=1", "")]
    [InlineData(
        Approached + "30 XING/WATR=1; 30.2 XING/1EHR=0; 33 XING/2NHR=1",
        "signal.dropped-early XING 1E 30.2; route-release.approach-locking XING 1E 33; route-release.route-changed XING 2N 33")]
    public void Route_changed(string steps, string expected) => Expect(steps, expected);

    [Theory]
    [InlineData(Leaves + "116 W1/1LR=1; 130 W1/1LR=0; 140 W1/1LR=1", "116 route-locking 2E main 1 5 6")]
    [InlineData(TrainAtW1 + "80 W1/1LR=1", "80 route-locking 2E main 1 5 0")]
    [InlineData(
        Cancelled + "225 W1/1LR=1; 226 W1/1NWPR=0; 229.5 W1/1RWPR=1", "225 time-locking 2E main 1 180 185; 226 throw-to-reverse   1 0 3.5")]
    [InlineData("10 E1/1LR=0; 12 E1/2EAHR=1; 40 E1/2EAHR=0; 40.5 E1/1LR=1", "40.5 approach-locking 2EA out 1 0 0.5")]
    [InlineData(Approached + "20 XING/1EHR=0; 145 XING/2NHR=1", "145 approach-locking 1E through  120 125")]
    [InlineData("10 W1/1LR=0; 12 W1/2EHR=1; 30 W1/1LR=1", "30 indication-locking 2E main 1 180 0")]
    [InlineData("10 W1/1NWPR=0; 14 W1/1NWPR=1; 20 W1/1RWPR=1; 21 W1/1NWPR=0; 30 W1/1NWPR=1 1RWPR=0",
        "20 throw-to-reverse   1 0 1; 30 throw-to-normal   1 0 0")]
    public void Releases_and_throws_are_measured(string steps, string expected)
    {
        var heard = Run(steps);

        Assert.Equal(expected.Split("; "), heard.Measurements.Select(m => FormattableString.Invariant(
            $"{Seconds(m.Time)} {m.Kind.Word()} {Where(m)} {m.Required / 1e3} {m.Measured / 1e3}")));

        string Where(Measurement m) => $"{heard.Names[m.Signal]} {heard.Names[m.Route]} {heard.Names[m.Switch]}";
    }
}
