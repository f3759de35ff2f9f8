using static Telemetry.Tests.Scenario;

namespace Telemetry.Tests;

/// <summary>
/// The field tests that the FRA's manual describes, as the recorders would show them. Each is run on a plant that passes, which gives
/// nothing but what the tester's own shunts and obstructions cause, and on one that fails.
/// </summary>
public sealed class ManualProcedureTests
{
    private const string RouteEstablished = "10 XING/WATR=0; 12 XING/1EHR=1; ";
    private const string Cleared = "10 W1/1LR=0; 12 W1/2EHR=1; ";
    private const string ClearedEast = "10 E1/1LR=0; 12 E1/2EAHR=1; ";
    private const string LockedSpur = "10 MP12/HR=1 YECR=1; ";
    private const string OverTheBridge = "10 DRAW/4EHR=1; 15 DRAW/WAK=1; 20 DRAW/1TK=1; 20.2 DRAW/4EHR=0; ";
    private const string TimedDiamond = "approach_locking: 2m => time_locking: 2m";
    private const string ApproachLockedSpur = "time_locking: 5m => approach_locking: 5m";

    [Theory]
    // Lift the shunt from an approach circuit with approach locking: the signal must stay as it is for 5 s.
    [InlineData(RouteEstablished + "30 XING/WATR=1; ", "35 XING/1EHR=0", "33 XING/1EHR=0", "signal.dropped-early", null)]
    // The same with time locking: the signal may drop, but the conflicting one must wait out the time.
    [InlineData(RouteEstablished + "30 XING/WATR=1; 30.3 XING/1EHR=0; 40 XING/SATR=0; ",
        "151 XING/2NHR=1", "60 XING/2NHR=1", "route-release.time-locking", TimedDiamond)]
    // Shunt into the limits, shunt a conflicting approach, and lift the first: the conflicting signal must wait more than 5 s.
    [InlineData(RouteEstablished + "20 XING/1TR=0; 20.2 XING/1EHR=0; 30 XING/SATR=0; 40 XING/1TR=1; ",
        "45.5 XING/2NHR=1", "45 XING/2NHR=1", "route-release.route-changed", null)]
    // Shunt the approach and then the switch's track, and lift them in turn: the switch must stay locked for 5 s.
    [InlineData(Cleared + "20 W1/ATR=0; 30 W1/1TR=0; 30.2 W1/2EHR=0; 39 W1/ATR=1; 40 W1/1TR=1; ",
        "45 W1/1LR=1", "42 W1/1LR=1", "route-release.early", null)]
    public void Section_309_loss_of_shunt(string setUp, string passing, string failing, string rule, string? edit) =>
        Run(setUp, passing, failing, rule, edit);

    [Theory]
    // Clear the signal, shunt its approach and restore it: neither its switch nor a conflicting signal may answer during the time.
    [InlineData(ClearedEast + "15 W1/MTR=0; 30 E1/2EAHR=0; ", "150 E1/1LR=1", "60 E1/1LR=1", null)]
    [InlineData(ClearedEast + "15 W1/MTR=0; 30 E1/2EAHR=0; ", "150 E1/2WBR=1", "60 E1/2WBR=1", null)]
    // At an automatic interlocking, work the conflicting route's release: the first signal drops, and the other waits.
    [InlineData(RouteEstablished + "20 XING/SATR=0; 30 XING/1EHR=0; ", "150 XING/2NHR=1", "60 XING/2NHR=1", null)]
    // With the approach shunted, try to unlock an electrically locked switch.
    [InlineData(LockedSpur + "20 MP12/ATR=0; 30 MP12/HR=0 YECR=0; ", "330 MP12/WLR=1", "31 MP12/WLR=1", ApproachLockedSpur)]
    public void Section_377_approach_locking(string setUp, string passing, string failing, string? edit) =>
        Run(setUp, passing, failing, "route-release.approach-locking", edit);

    [Theory]
    // Clear the signal and restore it, then try its switch, and a conflicting signal.
    [InlineData(Cleared + "30 W1/2EHR=0; ", "210 W1/1LR=1; 211 W1/1NWPR=0; 215 W1/1RWPR=1", "90 W1/1NWPR=0; 94 W1/1RWPR=1")]
    [InlineData(Cleared + "30 W1/2EHR=0; ", "210 W1/2WAHR=1", "90 W1/2WAHR=1")]
    // Ask for an electric lock: it must wait out its time after the signal goes to stop.
    [InlineData(LockedSpur + "30 MP12/HR=0 YECR=0; ", "330 MP12/WLR=1", "120 MP12/WLR=1")]
    public void Section_378_time_locking(string setUp, string passing, string failing) =>
        Run(setUp, passing, failing, "route-release.time-locking");

    [Theory]
    // Shunt each track of the route in turn, trying each switch. Only one behind the shunt may move.
    [InlineData(OverTheBridge, "", "25 DRAW/1NWK=0; 29 DRAW/1RWK=1")]
    [InlineData(OverTheBridge, "", "25 DRAW/3NWK=0; 29 DRAW/3RWK=1")]
    [InlineData(OverTheBridge + "30 DRAW/3TK=1; 35 DRAW/1TK=0; ", "45 DRAW/1NWK=0; 49 DRAW/1RWK=1", "45 DRAW/3NWK=0; 49 DRAW/3RWK=1")]
    public void Section_379_route_locking(string setUp, string passing, string failing) =>
        Run(setUp, passing, failing, "route-release.occupied");

    [Theory]
    // With the signal clear, its switch must not unlock, and a conflicting signal must not clear.
    [InlineData(Cleared, "", "30 W1/1LR=1", "route-release.under-signal")]
    [InlineData(Cleared, "", "30 W1/2WAHR=1", "false-proceed.conflict")]
    // Obstruct the points and throw the switch: no signal over it may clear. The same from reverse.
    [InlineData("10 W1/1NWPR=0; 20 W1/1LR=0; ", "", "30 W1/2EHR=1", "false-proceed.switch")]
    [InlineData("2 W1/1NWPR=0; 6 W1/1RWPR=1; 10 W1/1RWPR=0; 20 W1/1LR=0; ", "", "30 W1/2WBHR=1", "false-proceed.switch")]
    public void Section_380_indication_locking(string setUp, string passing, string failing, string rule) =>
        Run(setUp, passing, failing, rule);

    [Theory]
    // Clear a signal into the block: the opposing one must not clear, until the first is at stop and its locking has released.
    [InlineData(ClearedEast + "20 W2/1LR=0; ", "", "30 W2/2WAHR=1", "false-proceed.conflict")]
    [InlineData(ClearedEast + "15 W1/MTR=0; 20 W2/1LR=0; 30 E1/2EAHR=0; ",
        "150 W2/2WAHR=1", "60 W2/2WAHR=1", "route-release.approach-locking")]
    // Drop each track relay of the block in turn: the opposing signal must not clear.
    [InlineData(TrainInSection + "198 W2/1LR=0; ", "", "200 W2/2WAHR=1", "false-proceed.traffic")]
    [InlineData(TrainInSection + "180 W2/ATR=0; 190 E1/ATR=1; 198 W2/1LR=0; ", "", "200 W2/2WABR=1", "false-proceed.traffic")]
    public void Section_381_traffic_locking(string setUp, string passing, string failing, string rule) =>
        Run(setUp, passing, failing, rule);

    private static void Run(string setUp, string passing, string failing, string rule, string? edit = null)
    {
        // A shunt comes from nowhere and goes nowhere, an obstructed switch is slow, and one thrown under a shunt loses its indication.
        IEnumerable<string> Found(string steps) => Scenario.Run(steps, edit).Findings.Select(finding => finding.Rule.Name)
            .Except([Rule.UnexplainedOccupancy.Name, Rule.TrainLost.Name, Rule.SwitchSlow.Name, Rule.RunThrough.Name]);

        Assert.Empty(Found(setUp + passing));
        Assert.Equal([rule], Found(setUp + failing));
    }
}
