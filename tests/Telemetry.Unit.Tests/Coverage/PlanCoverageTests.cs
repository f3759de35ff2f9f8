using Telemetry.Detection.Plans;
using Telemetry.Formats.Territories;
using Telemetry.Model.Regulation;

namespace Telemetry.Tests;

/// <summary>In each edit of the prairie or the harbor, "(a|b)" is a where the defect is to be raised, and b for its near miss.</summary>
public sealed class PlanCoverageTests
{
    private const string Spur = "kind: electric-lock, track: BT, normal: NWPR, reverse: RWPR, unlocked: WLR, time_locking: 5m => "
        + "track: BT, normal: NWPR, reverse: RWPR, kind: ";

    private const string At = "kind: automatic-block\n    milepost: 12.0 => kind: ";
    private const string Timed = " ++ intended: {clear => time_locking: 1m\n        intended: {clear";
    private const string Controlled = At + "controlled-point" + Timed + " ++ ";
    private const string Block = "{id: BT, clear: BTR, entry: true} => {id: BT, clear: BTR, entry: true, ";
    private const string Top = "territory: harbor => territory: harbor\n";
    private const string Spaced = "territory: prairie => territory: prairie\nstopping_feet: 5000\nmph: 60\n";
    private const string Length = " ++ {id: AT, clear: ATR} => {id: AT, clear: ATR, feet: ";

    public static TheoryData<string, string> Edits { get; } = new()
    {
        { "236.24", Spaced + Length + "(4999|5000)}" },
        { "236.54", Top + "inner_wheelbase_feet: 60 ++ " + Block + "feet: (59|60)}" },
        { "236.55", Block + "dead_section_feet: (36|35)}" },
        { "236.55", Top + "outer_wheelbase_feet: 30 ++ " + Block + "dead_section_feet: 31, special_circuit: (false|true)}" },
        { "236.201", "tracks: [W2/AT] => tracks: [(W2/1T|W2/AT)]" },
        { "236.202", "switches: {SPUR: normal}, tracks => (|switches: {SPUR: normal}, )tracks" },
        { "236.207", ", time_locking: 5m => (|, approach_locking: 5m)" },
        { "236.601", ", devices: [FENCE] => , devices: [(|FENCE)]" },
        { "0301-01", "\"1\": normal, \"3\": normal => \"1\": normal(|, \"3\": reverse)" },
        { "0302-01", "track: 3T, => (|track: 3T,)" },
        { "0302-02", "tracks: [1T, 3T, BT] => tracks: [1T, (|3T, )BT]" },
        { "0302-02", "time_locking: 100s => time_locking: 100s\n        joint_feet: (14|13)" },
        { "0303-01", "switches: {'1': reverse}\n      tracks: [1T, ST] => (|switches: {'1': reverse})\n      tracks: [1T, ST]" },
        { "0305-01", "time_locking: 100s => # ++ approach: 4EHR, restricting => (approach: 4EHR, |)restricting" },
        { "0310-01", "next: W2/2E\n => (|next: W2/2E)\n" },
        { "0310-01", "next: E1/2EB\n => \n ++ {id: ST, clear: STR} => {id: ST, clear: STR, siding: (false|true)}" },
        { "0310-02", "{clear: EHR and EDR, => { ++ {id: 1T, clear: 1TR} => {id: 1T, clear: 1TR, mph: (21|20)}" },
        { "0311-01", "devices: [SPAN]} => devices: [SPAN]}\n          - {id: short, switches: {\"1\": reverse}, tracks: [1T(, BT|)]}" },
        { "0311-02", "tracks: [2T, NA]} => tracks: [2T, NA]}, {id: far, tracks: [(|2T, )NA]}" },
        { "0312-01", "devices: [SPAN] => devices: [(|SPAN)]" },
        { "0314-01", At + "interlocking" + Timed + " ++ " + Spur + "hand ++ " + Block + "mph: (21|20)}" },
        { "0314-04", At + "interlocking ++ " + Spur + "electric-lock(|, time_locking: 1m)" },
        { "0402-01", "tracks: [1T, MT] => tracks: [1T(|, MT)]" },
        { "0402-01", "tracks: [1T, W1/ST] => tracks: [(|1T, )W1/ST]" },
        { "0407-01", "time_locking: 60s => (#|time_locking: 1s)" },
        { "0408-01", "kind: power, track: 1T, normal: 1NWPR => kind: power, (|track: 1T, )normal: 1NWPR" },
        { "0408-03", "time_locking: 180s => time_locking: 180s\n    joint_feet: (13.5|13)" },
        { "0410-01", Controlled + Spur + "hand ++ " + Top + "mph: (25|20)" },
        { "0410-01", Controlled + Spur + "hand, no_clearing: (false|true)" },
        { "0410-02", Controlled + Spur + "hand ++ " + Block + "siding: true, mph: (31|30)}" },
        { "0410-03", At + "controlled-point ++ " + Spur + "electric-lock(|, time_locking: 1m)" },
        { "0410-04", Controlled + Spur + "hand, mechanical_lock: true(|, time_locking: 1m)" },
        { "0410-05", Controlled + Scenario.SignalInLieu + "(|, time_locking: 1m)}" },
        { "0563-02", Spaced + "fleet: [{units: [X], system: train-stop, points: {}}]" + Length + "(5703|5704)}" },
        { "0601-01", Top + "stopping_feet: 5000 ++ safe: SFR => safe: SFR, feet_from_signal: (4999|5000)" },
    };

    [Theory]
    [MemberData(nameof(Edits))]
    public void An_edit_raises_the_code_and_its_near_miss_does_not(string code, string edit)
    {
        Assert.Contains(Rule.ParseBasis(code), Check(Scenario.Choose(edit, 0)).Select(warning => warning.Citation));
        Assert.DoesNotContain(Rule.ParseBasis(code), Check(Scenario.Choose(edit, 1)).Select(warning => warning.Citation));
    }

    [Fact]
    public void Everything_that_a_check_may_cite_has_an_edit() => Assert.Equal(
        PlanCheck.All.SelectMany(check => check.Basis).ToHashSet(), [.. Edits.Select(row => Rule.ParseBasis((string)row[0]))]);

    [Fact]
    public void Sound_territories_give_no_warning()
    {
        Assert.Empty(Check(null));
        Assert.Empty(Plan.Check(TerritoryFiles.Load(Repo.At("samples/territory.yaml")).OrThrow().Territories[0]));
    }

    [Fact]
    public void A_check_can_be_disabled() =>
        Assert.Empty(Check("time_locking: 60s => # ++ territory: prairie => territory: prairie\ndisable: [plan.signal-locking]"));

    private static List<PlanWarning> Check(string? edit) => [.. Scenario.Territories(edit).Territories.SelectMany(Plan.Check)];
}
