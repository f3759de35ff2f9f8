using static Telemetry.Tests.OnboardTests;
using static Telemetry.Tests.Scenario;

namespace Telemetry.Tests;

/// <summary>In each scenario, "(a|b)" is a where the defect is to be raised, and b for its near miss.</summary>
public sealed class TelemetryCoverageTests
{
    private const string Cleared = "10 W1/1LR=0; 12 W1/2EHR=1; ";
    private const string Block = "10 MP12/HR=1 YECR=1; ";
    private const string Facing = "5 W1/1LR=0; 5 E1/1LR=0; 10 W1/2EBR=1; ";
    private const string Approached = "5 XING/WATR=0; 10 XING/1EHR=1; ";
    private const string SpurTime = Block + "15 MP12/ATR=0; 20 MP12/HR=0 YECR=0; ";
    private const string SpurThrown = SpurTime + "(289|290) MP12/NWPR=0; 295 MP12/RWPR=1";
    private const string PassesAtStop = "1 ATC/SPEED=15; 60 ATC/SIGNAL=MP12/121; (71|70) ATC/CAB=restricting ACK=1; ";
    private const string Interlocked = "kind: automatic-block\n    milepost: 12.0 => kind: interlocking";
    private const string Controlled = "kind: automatic-block\n    milepost: 12.0 => kind: controlled-point";
    private const string ApproachSpur = "time_locking: 5m => approach_locking: 5m";
    private const string BlockTimer = "unlocked: WLR, time_locking: 5m => unlocked: WLR ++ kind: electric-lock => kind: power ++ "
        + "intended: {clear => time_locking: 5m\n        intended: {clear";

    public static TheoryData<string, string, string?> Scenarios { get; } = new()
    {
        { "236.23", "10 MP12/HR=1 GECR=1; (12.001|12) MP12/DR=1", null },
        { "236.24", "10 E1/1LR=0; 12 E1/2EAHR=1 2EADR=1; (22.001|22) E1/2EADR=0", null },
        { "236.51", TrainOnMain + "150 W1/MTR=1; 152 W1/(MTR=0|X=1); (|149 E1/1LR=0 1TR=0)", null },
        { "236.52", TrainAtW1 + "(72.001|72) W1/STR=0", UpkeepTests.CutSection },
        { "236.109", SpurTime + "(289|290) MP12/WLR=1", BlockTimer },
        { "236.202", Block + "20 MP12/NWPR=0; (22.001|22) MP12/HR=0 YECR=0", null },
        { "236.204", "5 E1/1LR=0; 10 M1/WHR=1; 20 E1/2EAHR=1; (30.001|30) M1/WHR=0", null },
        { "236.205", Block + "20 MP12/BTR=0; (22.001|22) MP12/HR=0 YECR=0", null },
        { "236.207", Block + "30 MP12/WLR=1; (31|29) MP12/HR=0 YECR=0", null },
        { "236.310", "10 M1/EHR=1 EDR=1; (20.001|20) M1/EDR=0", null },
        { "236.601", Block + "20 MP12/SFR=0; (22.001|22) MP12/HR=0 YECR=0", null },
        { "0302-03", "20 DRAW/EAK=1; (29|31) DRAW/3TK=1; 30 DRAW/3NWK=0; 34 DRAW/3RWK=1", null },
        { "0303-02", Cleared + "30 W1/1NWPR=0; (32.001|32) W1/1NWPR=1", null },
        { "0305-02", Approached + "20 XING/1EHR=0; (127.999|128) XING/2NHR=1", null },
        { "0305-03", "10 DRAW/4EHR=1; 20 DRAW/4EHR=0; (109.999|110) DRAW/1NWK=0; 114 DRAW/1RWK=1", null },
        { "0307-06", Cleared + "(14|13.999) W1/1LR=1; 14.5 W1/1LR=0", null },
        { "0308-01", "10 XING/2NHR=1; 20 XING/1EHR=1; (22.001|22) XING/2NHR=0", null },
        { "0309-01", Approached + "40 XING/1TR=0; 40.2 XING/1EHR=0; 45 XING/EATR=0; 60 XING/1TR=1; (65|65.001) XING/2NHR=1", null },
        { "0309-02", TrainAtW1 + "100 W1/ATR=1; 110 W1/1TR=1; (114.999|115) W1/1LR=1", null },
        { "0311-01", "10 DRAW/4EHR=1; 20 DRAW/EAK=1; (22.001|22) DRAW/4EHR=0", null },
        { "0311-02", Approached + "20 XING/1TR=0; (22.001|22) XING/1EHR=0", null },
        { "0311-03", Approached + "15 XING/SATR=0; 20 XING/2TR=0; (22.001|22) XING/1EHR=0", null },
        { "0312-01", "10 DRAW/4EBR=1; 20 DRAW/RLR=0; (22.001|22) DRAW/4EBR=0", null },
        { "0314-03", Block + "30 MP12/WLR=1; (31|29) MP12/HR=0 YECR=0", Interlocked },
        { "0314-05", SpurTime + "(289|290) MP12/WLR=1", Interlocked },
        { "0314-06", SpurTime + "(289|290) MP12/WLR=1", $"{Interlocked} ++ {ApproachSpur}" },
        { "0314-08", SpurThrown, $"{Interlocked} ++ {ApproachSpur}" },
        { "0314-09", SpurThrown, Interlocked },
        { "0402-01", Cleared + "20 W1/ATR=0; 60 W1/1TR=0; (62.001|62) W1/2EHR=0", null },
        { "0403-01", Cleared + "20 W1/2WAHR=1; (22.001|22) W1/2WAHR=0", null },
        { "0403-02", Facing + "20 W1/(2WAHR|2WABR)=1", "{id: 1T, clear: 1TR} => {id: 1T, clear: 1TR, restricted_speed: true}" },
        { "0404-01", Facing + "20 E1/2WBR=1; (22.001|22) E1/2WBR=0", null },
        { "0405-01", TrainInSection + "198 W2/1LR=0; 200 W2/2WABR=1; (202.001|202) W2/2WABR=0", null },
        { "0407-02", TrainOnMain + "120 E1/1LR=0; 122 E1/2EAHR=1; 130 E1/2EAHR=0; (237.999|238) E1/1LR=1", null },
        { "0407-03", Cleared + "40 W1/2EHR=0; (201.999|202) W1/1LR=1", null },
        { "0408-02", TrainAtW1 + "100 W1/ATR=1; 110 W1/1TR=1; (109|116) W1/1LR=1", null },
        { "0410-06", Block + "30 MP12/WLR=1; (31|29) MP12/HR=0 YECR=0", Controlled },
        { "0410-07", Block + "20 MP12/OHR=1; (22.001|22) MP12/HR=0 YECR=0", SignalInLieu + "}" },
        { "0410-08", SpurTime + "(289|290) MP12/WLR=1", Controlled },
        { "0410-09", SpurTime + "(109.999|110) MP12/OHR=1", SignalInLieu + ", time_locking: 100s}" },
        { "0410-10", SpurTime + "(289|290) MP12/WLR=1", $"{Controlled} ++ {ApproachSpur}" },
        { "0410-11", SpurTime + "(109.999|110) MP12/OHR=1", SignalInLieu + ", approach_locking: 100s}" },
        { "0502-05", Block + "60 ATS/SIGNAL=MP12/121; (68.001|68) ATS/PCS=1", StopNamesSignals },
        { "0503-01", "10 ATC/SPEED=(82.1|82)", null },
        { "0504-02", Downgrade + "30 ATC/(X|PCS)=1", null },
        { "0506-01", "10 ATS/PCS=1; 50 ATS/SPEED=(1|0); 51 ATS/PCS=0", null },
        { "0506-02", Penalty + "25 ATC/SPEED=(41|40); 26 ATC/PCS=0", null },
        { "0512-01", PassesAtStop + "10 MP12/BTR=0", null },
        { "0512-02", PassesAtStop + "10 MP12/NWPR=0", null },
        { "0512-03", PassesAtStop + "10 MP12/NWPR=0", "unlocked: WLR => unlocked: WLR, derail: true" },
        { "0512-04", PassesAtStop + "10 MP12/BTR=0", "{id: BT, clear: BTR, entry: true} => {id: BT, clear: BTR}" },
        { "0513-01", "5 ATC/SPEED=0; 10 ATC/CAB=approach; (12.001|12) ATC/ALARM=1", null },
        { "0514-01", AtApproach + "(70.001|70) ATC/CAB=approach ACK=1", null },
        { "0551-01", "10 ATC/VOLTS=(35.21|35.2)", null },
        { "0551-02", "10 ATC/VOLTS=(28.79|28.8)", null },
        { "0563-01", Downgrade + "(18.001|18) ATC/PCS=1", null },
        { "0564-01", "10 ATS/ACK=1; (40.001|40) ATS/ACK=0", null },
        { "0567-01", "10 ATC/CUTOUT=1 SPEED=(21|20)", Unsignaled },
        { "0567-02", "10 ATC/CUTOUT=1 SPEED=(41|40)", null },
        { "0567-06", "10 ATC/CUTOUT=1 ABSBLK=1 SPEED=(80|79)", null },
        { "0568-01", AtApproach + "61 ATC/SPEED=(44|43)", null },
    };

    [Theory]
    [MemberData(nameof(Scenarios))]
    public void A_scenario_raises_the_code_and_its_near_miss_does_not(string code, string steps, string? edit)
    {
        Assert.Contains(Rule.ParseBasis(code), Run(Choose(steps, 0), edit).Findings.Select(finding => finding.Citation));
        Assert.DoesNotContain(Rule.ParseBasis(code), Run(Choose(steps, 1), edit).Findings.Select(finding => finding.Citation));
    }

    [Fact]
    public void Everything_that_a_rule_may_cite_has_a_scenario() => Assert.Equal(
        Rule.All.SelectMany(rule => rule.Basis).ToHashSet(), [.. Scenarios.Select(row => Rule.ParseBasis((string)row[0]))]);
}
