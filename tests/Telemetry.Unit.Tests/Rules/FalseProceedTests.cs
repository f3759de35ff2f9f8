using Telemetry.Formats.Territories;
using Telemetry.Streaming.Batch;
using static Telemetry.Tests.Scenario;

namespace Telemetry.Tests;

public sealed class FalseProceedTests
{
    private const string Cleared = "10 W1/1LR=0; 12 W1/2EHR=1; 20 W1/ATR=0; ";
    private const string BothLocked = "5 W1/1LR=0; 5 E1/1LR=0; ";
    private const string RestrictedMain = "{id: MT, clear: MTR} => {id: MT, clear: MTR, restricted_speed: true}";
    private const string ReturnToTrain = "tracks: [E1/AT, W2/AT] => tracks: [E1/AT, W2/AT]\n  return_to_train: true";

    [Theory]
    [InlineData(Cleared + "60 W1/1TR=0; 62 W1/2EHR=0", "", null)]
    [InlineData(Cleared + "60 W1/1TR=0; 62.001 W1/2EHR=0", "false-proceed.occupied W1 2E 60..62.001", null)]
    [InlineData(Cleared + "60 W1/1TR=0; 62 end", "", null)]
    [InlineData(Cleared + "60 W1/1TR=0; 62.001 end", "false-proceed.occupied W1 2E 60..", null)]
    [InlineData(Cleared + "60 W1/1TR=0; 63.5 W1/2EHR=0", "", "milepost: 10 => milepost: 10\n  timing: {settle: 4s}")]
    [InlineData(TrainOnMain + "130 W1/1LR=0; 132 W1/2EBR=1; 140 W1/2EHR=1; 150 W1/2EHR=0", "false-proceed.occupied W1 2E 140..150", null)]
    [InlineData(TrainOnMain + "120 W1/1NWPR=0; 124 W1/1RWPR=1; 130 W1/1LR=0; 132 W1/2EHR=1", "", null)]
    // An office indication is proceed, but not known to be favorable.
    [InlineData(
        TrainOnMain + "130 W1/1LR=0; 140 W1/2EHR=1", "", "{clear: 2EHR and 2EDR, approach: 2EHR, restricting: 2EBR} => {proceed: 2EHR}")]
    public void Occupied(string steps, string expected, string? edit) => Expect(steps, expected, edit);

    [Theory]
    [InlineData("10 MP12/BTR=0; 12.001 MP12/HR=1 YECR=1; 12.1 MP12/HR=0 YECR=0", "false-proceed.occupied MP12 121 12.001..12.1")]
    [InlineData("10 MP12/BTR=0; 12 MP12/HR=1 YECR=1; 12.1 MP12/HR=0 YECR=0", "")]
    [InlineData("10 MP12/BTR=0; 20 MP12/HR=1 YECR=1; 20.1 MP12/HR=0 YECR=0; 22 MP12/BTR=1", "")]
    [InlineData("10 MP12/BTR=0; 20 MP12/HR=1 YECR=1; 20.1 MP12/HR=0 YECR=0; 22.001 MP12/BTR=1", "false-proceed.occupied MP12 121 20..20.1")]
    [InlineData(
        "10 MP12/BTR=0; 20 MP12/YECR=1; 20.2 MP12/YECR=0; 21 MP12/YECR=1; 21.2 MP12/YECR=0",
        "false-proceed.occupied MP12 121 20..20.2; false-proceed.occupied MP12 121 21..21.2")]
    [InlineData("10 MP12/SFR=0; 20 MP12/YECR=1; 20.5 MP12/YECR=0", "false-proceed.detector MP12 121 20..20.5")]
    [InlineData("10 DRAW/BLR=0; 20 DRAW/4EBR=1; 20.5 DRAW/4EBR=0", "false-proceed.bridge DRAW 4E 20..20.5")]
    [InlineData(
        "10 MP12/NWPR=0; 20 MP12/YECR=1; 20.5 MP12/YECR=0", "switch.indication-lost MP12 SPUR 10; false-proceed.switch MP12 121 20..20.5")]
    public void A_flash_counts_when_its_cause_stood_on_both_sides(string steps, string expected) => Expect(steps, expected);

    [Theory]
    [InlineData(Cleared + "30 W1/1RWPR=1; 40 W1/1RWPR=0", "false-proceed.switch W1 2E 30..40; switch.indication-lost W1 1 30..40")]
    [InlineData(Cleared + "30 W1/1NWPR=0; 32 W1/1NWPR=1", "switch.indication-lost W1 1 30..32")]
    [InlineData("10 W1/1LR=0; 12 W1/2EBR=1; 30 W1/1NWPR=0", "switch.indication-lost W1 1 30..")]
    public void Switch(string steps, string expected) => Expect(steps, expected);

    [Theory]
    [InlineData(BothLocked + "10 E1/2WHR=1; 20 W1/2EHR=1; 30 E1/2WHR=0", "false-proceed.conflict W1 2E 20..30", null)]
    [InlineData(BothLocked + "10 E1/2WHR=1; 20 W1/2EHR=1; 22 W1/2EHR=0", "", null)]
    [InlineData(BothLocked + "10 W1/2EBR=1; 20 E1/2WBR=1", "false-proceed.conflict E1 2W 20..", null)]
    [InlineData(BothLocked + "10 W1/2EBR=1; 20 E1/2WBR=1", "", RestrictedMain)]
    [InlineData(BothLocked + "10 W1/2EBR=1; 20 E1/2WHR=1", "false-proceed.conflict E1 2W 20..", RestrictedMain)]
    [InlineData("10 XING/2NHR=1; 20 XING/1EHR=1", "false-proceed.conflict XING 1E 20..", null)]
    [InlineData("10 XING/1EHR=1; 20 XING/2NHR=1", "false-proceed.conflict XING 2N 20..", null)]
    [InlineData("10 M1/EHR=1; 20 M1/WHR=1", "", "tracks: [W2/AT] => tracks: [W2/AT, E1/AT]")]
    [InlineData(BothLocked + "10 M1/WHR=1; 20 E1/2EAHR=1", "false-proceed.conflict E1 2EA 20..", null)]
    public void Conflict(string steps, string expected, string? edit) => Expect(steps, expected, edit);

    [Theory]
    [InlineData(TrainInSection + "198 W2/1LR=0; 200 W2/2WABR=1; 210 W2/2WABR=0", "false-proceed.traffic W2 2WA 200..210", null)]
    [InlineData(TrainInSection + "198 W2/1LR=0; 200 W2/2WABR=1", "", ReturnToTrain)]
    [InlineData(TrainInSection + "198 W2/1LR=0; 200 W2/2WAHR=1", "false-proceed.traffic W2 2WA 200..", ReturnToTrain)]
    [InlineData(TrainInSection + "180 W2/ATR=0; 190 E1/ATR=1; 198 E1/1LR=0; 200 E1/2EAHR=1", "", null)]
    [InlineData(
        TrainInSection + "180 E1/ATR=1; 184 E1/ATR=0; 198 W2/1LR=0; 200 W2/2WAHR=1",
        "loss-of-shunt E1 AT 180; false-proceed.traffic W2 2WA 200", null)]
    [InlineData("50 E1/ATR=0; 58 W2/1LR=0; 60 W2/2WAHR=1", "unexplained-occupancy E1 AT 50", null)]
    public void Traffic(string steps, string expected, string? edit) => Expect(steps, expected, edit);

    [Theory]
    [InlineData("10 M1/EHR=1 EDR=1; 20 M1/EDR=0", "", null)]
    [InlineData("10 M1/EHR=1 EDR=1; 20.001 M1/EDR=0", "false-proceed.sequence M1 E 10..20.001", null)]
    [InlineData("5 W2/1LR=0; 6 W2/2EBR=1; 10 M1/EHR=1 EDR=1", "", null)]
    [InlineData("10 M1/EHR=1 EDR=1", "", "{clear: EHR and EDR, approach: EHR} => {proceed: EHR}")]
    public void Sequence(string steps, string expected, string? edit) => Expect(steps, expected, edit);

    [Theory]
    [InlineData("10 MP12/YECR=1; 15 MP12/YECR=0", "false-proceed.display MP12 121 10..15")]
    [InlineData("10 MP12/HR=1 DR=1 YECR=1", "")]
    [InlineData("10 MP12/HR=1 DR=1 GECR=1; 20 MP12/DR=0; 22 MP12/GECR=0 YECR=1", "")]
    [InlineData("10 MP12/HR=1 YECR=1; 20 MP12/SFR=0; 30 MP12/SFR=1", "false-proceed.detector MP12 121 20..30")]
    [InlineData("10 DRAW/4EBR=1; 20 DRAW/RLR=0; 21 DRAW/4EBR=0", "")]
    public void Display_bridge_and_detector(string steps, string expected) => Expect(steps, expected);

    [Fact]
    public void Of_two_aspects_alike_the_faster_is_the_better()
    {
        var railroad = TerritoryFiles.Parse(("t", """
            territory: t
            aspects: {medium-clear: {like: clear, mph: 30}}
            sites:
              - {id: A, kind: automatic-block, signals: [{id: S, routes: [],
                  aspects: {clear: LAMP is green, medium-clear: LAMP is medium}, intended: {clear: WANT is 3, medium-clear: WANT is 2}}]}
            """)).OrThrow();
        var heard = Heard.Read(
            "time,unit,point,value\n1000,A,WANT,3\n1000,A,LAMP,medium\n9000,A,LAMP,GREEN\n20000,A,WANT,2\n30000,A,X,1\n", railroad);
        var lanes = new Lanes(heard.Names, railroad, heard, stored: null);

        lanes.Accept([.. heard.Events]);
        lanes.Finish();

        Assert.Equal((20_000, "Signal S at A showed clear when medium-clear was intended."),
            heard.Findings.Select(f => (f.Start, f.Summary)).Single());
    }
}
