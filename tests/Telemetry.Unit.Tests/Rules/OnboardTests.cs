using static Telemetry.Tests.Scenario;

namespace Telemetry.Tests;

public sealed class OnboardTests
{
    public const string Downgrade = "5 ATC/SPEED=40; 10 ATC/CAB=approach ALARM=1; ";
    public const string Penalty = "10 ATC/CAB=approach ALARM=1; 16 ATC/PCS=1; ";
    public const string AtApproach = "1 ATC/SPEED=40; 5 MP12/HR=1 YECR=1; 60 ATC/SIGNAL=MP12/121; ";
    public const string Unsignaled = "territory: harbor => territory: harbor\nsignaled: false";
    public const string StopNamesSignals = "cut_out: CUTOUT} => cut_out: CUTOUT, passed: SIGNAL}";

    private const string LongDelay = "rated_volts: 32 => rated_volts: 32\n    delay_time: 27s";
    private const string CabSignalOnly = "system: train-control => system: cab-signal";
    private const string ContinuousStop = "system: train-control => system: train-stop";

    [Theory]
    [InlineData(AtApproach + "70 ATC/CAB=approach ACK=1", "")]
    [InlineData(AtApproach + "70.001 ATC/CAB=approach ACK=1", "false-proceed.cab ATC ATC 60..70.001")]
    [InlineData(AtApproach + "65 ATC/CAB=approach ACK=1; 66 ATC/CAB=clear", "")]
    [InlineData(AtApproach + "100 ATC/SIGNAL=ELSEWHERE/1", "false-proceed.cab ATC ATC 60..100")]
    [InlineData(AtApproach + "65 ATC/CUTOUT=1", "")]
    // The train itself puts the signal to stop, perhaps a moment before its own clock says that it passed.
    [InlineData("5 MP12/HR=1 DR=1 GECR=1; 58 MP12/HR=0 DR=0 GECR=0; 60 ATC/SIGNAL=MP12/121", "")]
    [InlineData("1 ATC/SPEED=20; 5 MP12/HR=1 DR=1 GECR=1; 57.999 MP12/HR=0 DR=0 GECR=0; 60 ATC/SIGNAL=121",
        "false-proceed.cab ATC ATC 60..")]
    [InlineData("1 ATC/SPEED=20 CAB=restricting ACK=1; 5 MP12/X=1; 60 ATC/SIGNAL=MP12/121", "")]
    [InlineData("1 ATC/SPEED=20 CAB=restricting ACK=1; 5 MP12/X=1; 60 ATC/SIGNAL=MP12/121; 60 ATC/CAB=clear",
        "false-proceed.cab ATC ATC 60")]
    // Nothing is known of a signal whose recorder is unheard, or proves to have lost events.
    [InlineData("60 ATC/SIGNAL=MP12/121", "")]
    [InlineData(AtApproach + "MP12 loses; 90 MP12/X=1", "recorder.gap MP12 MP12 5..90")]
    // A recorder that restates its channels has not passed the signal again.
    [InlineData("1 ATC/SPEED=20; 5 MP12/HR=1 DR=1 GECR=1; 60 ATC/SIGNAL=MP12/121; 61 MP12/BTR=0 HR=0 GECR=0; 200 ATC/SIGNAL=MP12/121", "")]
    [InlineData(
        "1 ATC/SPEED=20; 5 MP12/HR=1 DR=1 GECR=1; 60 ATC/SIGNAL=MP12/121; 61 MP12/HR=0 GECR=0; 200 ATC/SIGNAL=MP12/121; 201 MP12/BTR=0",
        "false-proceed.cab ATC ATC 200")]
    public void Cab_better_than_wayside(string steps, string expected) => Expect(steps, expected);

    [Theory]
    [InlineData(Downgrade + "18 ATC/ACK=1", "", null)]
    [InlineData(Downgrade + "18 ATC/PCS=1", "", null)]
    [InlineData(Downgrade + "18.001 ATC/PCS=1", "cab.delay-time ATC ATC 10..18.001", null)]
    [InlineData(Downgrade + "11 ATC/ACK=1; 11.2 ATC/ACK=0", "", null)]
    [InlineData(Downgrade + "40 ATC/SPEED=0", "cab.delay-time ATC ATC 10..40", null)]
    [InlineData(Downgrade + "8 ATC/SPEED=0", "", null)]
    [InlineData(Downgrade + "8 ATC/CUTOUT=1", "", null)]
    [InlineData(Downgrade + "6 ATC/SPEED=15; 14 ATC/CAB=restricting", "cab.delay-time ATC ATC 10..; cab.delay-time ATC ATC 14..", null)]
    [InlineData(Downgrade + "ATC loses; 30 ATC/X=1", "recorder.gap ATC ATC 10..30", null)]
    [InlineData(Downgrade, "", CabSignalOnly)]
    [InlineData("10 ATC/CAB=approach ALARM=1; 37 ATC/PCS=1", "", LongDelay)]
    [InlineData(Downgrade + "37.001 ATC/PCS=1", "cab.delay-time ATC ATC 10..37.001", LongDelay)]
    [InlineData("10 ATS/ALARM=1; 18 ATS/ACK=1; 19 ATS/ACK=0", "", null)]
    [InlineData("8 ATS/ACK=1; 10 ATS/ALARM=1; 11 ATS/ACK=0 ALARM=0", "", null)]
    [InlineData("10 ATS/ALARM=1; 19 ATS/PCS=1", "cab.delay-time ATS ATS 10..19", null)]
    public void Delay_time(string steps, string expected, string? edit) => Expect(steps, expected, edit);

    [Theory]
    [InlineData("10 ATC/SPEED=82", "", null)]
    [InlineData("10 ATC/SPEED=82.1; 18 ATC/SPEED=79", "", null)]
    [InlineData("10 ATC/SPEED=82.1; 14 ATC/SPEED=85; 18.001 ATC/SPEED=79", "cab.overspeed ATC ATC 10..18.001", null)]
    [InlineData("10 ATC/SPEED=90; 15 ATC/SUP=1; 30 ATC/SUP=0", "cab.overspeed ATC ATC 30..", null)]
    [InlineData("10 ATC/SPEED=90; 18 ATC/PCS=1", "", null)]
    [InlineData("10 ATC/SPEED=90", "", ContinuousStop)]
    [InlineData("10 ATC/CAB=180 ACK=1", "cab.overspeed ATC ATC 10..", "fleet: => aspects: {180: {like: clear, mph: 45}}\nfleet:")]
    public void Overspeed(string steps, string expected, string? edit) => Expect(steps, expected, edit);

    [Theory]
    [InlineData(Penalty + "25 ATC/SPEED=40; 26 ATC/PCS=0", "", null)]
    [InlineData(Penalty + "25 ATC/SPEED=40.5; 26 ATC/PCS=0", "cab.brake-release ATC ATC 26..26", null)]
    [InlineData(Penalty + "26 ATC/PCS=0 CAB=clear", "", null)]
    [InlineData(Penalty + "20 ATC/CAB=restricting; 25 ATC/SPEED=22; 26 ATC/PCS=0", "cab.brake-release ATC ATC 26", null)]
    [InlineData(Penalty + "25 ATC/SPEED=39; 26 ATC/PCS=0 CUTOUT=1", "", ContinuousStop)]
    [InlineData(Penalty + "25 ATC/SPEED=1; 26 ATC/PCS=0", "cab.brake-release ATC ATC 26", ContinuousStop)]
    [InlineData("10 ATS/PCS=1; 50 ATS/SPEED=0; 51 ATS/PCS=0", "", null)]
    public void Brake_release(string steps, string expected, string? edit) => Expect(steps, expected, edit);

    [Theory]
    [InlineData("5 ATC/SPEED=0; 10 ATC/CAB=approach; 12 ATC/ALARM=1", "")]
    [InlineData("5 ATC/SPEED=0; 10 ATC/CAB=approach; 12 ATC/ACK=1", "")]
    [InlineData("5 ATC/SPEED=0; 10 ATC/CAB=APPROACH; 12.001 ATC/ALARM=1", "cab.audible ATC ATC 10")]
    [InlineData("5 ATC/SPEED=0 CUTOUT=1; 10 ATC/CAB=approach; 20 ATC/CUTOUT=0; 30 ATC/CAB=clear", "")]
    [InlineData("10 ATS/ACK=1; 40 ATS/ACK=0", "")]
    [InlineData("10 ATS/ACK=1; 40.001 ATS/PCS=1", "cab.acknowledge-time ATS ATS 10..40.001")]
    [InlineData("10 ATC/ACK=1", "")]
    [InlineData("10 ATC/VOLTS=35.2; 20 ATC/VOLTS=28.8", "")]
    [InlineData("10 ATC/VOLTS=20; 12 ATC/VOLTS=32", "")]
    [InlineData("5 ATC/SPEED=0 CUTOUT=1; 10 ATC/VOLTS=35.3; 20 ATC/VOLTS=32", "cab.supply-voltage ATC ATC 10..20")]
    public void Alarm_acknowledging_time_and_voltage(string steps, string expected) => Expect(steps, expected);

    [Theory]
    [InlineData("10 ATC/CUTOUT=1; 70 ATC/SPEED=40", "", null)]
    [InlineData("10 ATC/CUTOUT=1; 70.001 ATC/SPEED=40", "cab.cut-out-speed ATC ATC 10..70.001", null)]
    [InlineData("10 ATC/CUTOUT=1 ABSBLK=1 SPEED=79", "", null)]
    [InlineData("10 ATC/CUTOUT=1 ABSBLK=1 SPEED=79", "", Unsignaled)]
    [InlineData("10 ATS/CUTOUT=1 SPEED=21", "cab.cut-out-speed ATS ATS 10..", Unsignaled)]
    public void Cut_out(string steps, string expected, string? edit) => Expect(steps, expected, edit);

    [Theory]
    [InlineData("5 MP12/HR=1 DR=1 GECR=1; 60 ATC/SIGNAL=MP12/121 CAB=approach ACK=1", "cab.lower-speed ATC ATC 60..")]
    [InlineData("5 MP12/HR=1 DR=1 GECR=1; 60 ATC/SIGNAL=MP12/121 CAB=approach ACK=1; 130 ATC/SPEED=43", "")]
    [InlineData("5 MP12/HR=1 DR=1 GECR=1; 60 ATC/SIGNAL=MP12/121 CAB=approach ACK=1; 100 ATC/CAB=clear", "")]
    [InlineData("5 MP12/HR=1 YECR=1; 60 ATC/SIGNAL=MP12/121 CAB=approach ACK=1", "")]
    public void Lower_speed(string steps, string expected) => Expect(steps, expected, CabSignalOnly);

    [Theory]
    [InlineData("5 MP12/HR=1 YECR=1; 60 ATS/SIGNAL=MP12/121", "cab.missed-signal ATS ATS 60")]
    [InlineData("5 MP12/HR=1 YECR=1; 55 ATS/ACK=1; 59 ATS/ACK=0; 60 ATS/SIGNAL=MP12/121", "")]
    [InlineData("5 MP12/HR=1 DR=1 GECR=1; 60 ATS/SIGNAL=MP12/121", "")]
    public void Missed_signal(string steps, string expected) => Expect(steps, expected, StopNamesSignals);

    [Fact]
    public void A_value_that_cannot_be_read_is_unknown_and_is_told_once() => Expect(
        "10 ATC/CAB=APP SPEED=90; 20 ATC/CAB=RES; 30 ATC/PCS=2", "recorder.unreadable ATC CAB 10; recorder.unreadable ATC PCS 30");

    [Fact]
    public void Running_cut_out_is_critical_but_not_reportable() => Assert.Equal(
        ["cab.brake-release", "cab.delay-time", "cab.overspeed", "false-proceed.cab"],
        Rule.All.Where(rule => rule is { Subject: "locomotive", Reportable: true }).Select(rule => rule.Name).Order());
}
