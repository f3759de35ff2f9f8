using System.Text.Json;

namespace Telemetry.Tests;

public sealed class CaseTests
{
    private static readonly Dictionary<string, string[]> Expected =
        JsonSerializer.Deserialize<Dictionary<string, string[]>>(File.ReadAllText(Repo.Case("expected.json")))!;

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Repo.Case("logs")).Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Each_log_gives_its_findings_with_a_summary_and_evidence(string name)
    {
        var log = await File.ReadAllTextAsync(Repo.Log(name));
        var analyzed = await Analyzed.OfAsync(Scenario.Territories(), [log]);

        Assert.Equal(Expected[name], analyzed.Findings.Select(f => $"{f.Rule.Name} {f.Site} {f.Subject} {Times.Iso(f.Start)}"));
        Assert.All(analyzed.Findings, finding =>
        {
            Assert.Contains(finding.Subject, finding.Summary, StringComparison.Ordinal);
            Assert.Contains(finding.Evidence, item => item.Time == finding.Start);
            Assert.All(finding.Evidence, item =>
                Assert.Contains(
                    $"{Times.Iso(item.Time)},{item.Unit},{item.Point},{item.Value},{item.Seq}\n", log, StringComparison.Ordinal));
        });
    }

    [Theory]
    [InlineData("loss-of-shunt", "236.51", null, 2.4, 5.0)]
    [InlineData("signal-holds-behind-train", "236.402", "236-0402-01", 9.0, 2.0)]
    [InlineData("signal-flashes-into-occupied-block", "236.205", null, 0.8, null)]
    [InlineData("signal-over-open-switch", "236.303", "236-0303-02", 8.0, 2.0)]
    [InlineData("opposing-signals", "236.403", "236-0403-01", null, 2.0)]
    [InlineData("opposing-at-adjacent-points", "236.404", "236-0404-01", null, 2.0)]
    [InlineData("traffic-reversed-against-train", "236.405", "236-0405-01", null, 2.0)]
    [InlineData("clear-ahead-of-stop", "236.310", null, null, 10.0)]
    [InlineData("green-lit-for-yellow", "236.23", null, null, 2.0)]
    [InlineData("bridge-unlocked", "236.312", "236-0312-01", null, 2.0)]
    [InlineData("release-after-3s", "236.309", "236-0309-02", 3.0, 5.0)]
    [InlineData("release-under-train", "236.408", "236-0408-02", null, null)]
    [InlineData("switch-thrown-ahead-of-train", "236.302", "236-0302-03", null, null)]
    [InlineData("release-under-signal", "236.307", "236-0307-06", null, null)]
    [InlineData("time-locking-short", "236.407", "236-0407-03", 100.0, 162.0)]
    [InlineData("approach-locking-with-train", "236.407", "236-0407-02", 30.0, 108.0)]
    [InlineData("electric-lock-short-time", "236.410", "236-0410-08", 119.8, 270.0)]
    [InlineData("diamond-changes-on-loss-of-shunt", "236.309", "236-0309-01", 2.0, 5.0)]
    [InlineData("cab-penalty-late", "236.563", "236-0563-01", 9.5, 8.0)]
    [InlineData("cab-overspeed", "236.503", "236-0503-01", 82.5, 82.0)]
    [InlineData("cab-voltage-low", "236.551", "236-0551-02", 28.7, 28.8)]
    [InlineData("recorder-goes-silent", null, null, 690.0, 600.0)]
    public async Task A_finding_cites_its_section_and_gives_its_measure(
        string name, string? section, string? code, double? measured, double? limit)
    {
        var finding = (await Analyzed.OfAsync(Scenario.Territories(), [await File.ReadAllTextAsync(Repo.Log(name))])).Findings
            .Last(finding => finding.Rule != Rule.IndicationLost);

        Assert.Equal(
            (section, code, measured, limit), (finding.Citation.Section, finding.Citation.DefectCode, finding.Measured, finding.Limit));
    }

    [Fact]
    public async Task An_id_is_the_same_in_every_release()
    {
        var analyzed = await Analyzed.OfAsync(Scenario.Territories(), [await File.ReadAllTextAsync(Repo.Log("loss-releases-switch"))]);

        Assert.Equal(
            ["c5aa26d1a76fd74053ecdd9749599b38", "c0e8b4aac7928685658b03b9647f4157"], analyzed.Findings.Select(finding => finding.Id));
    }
}
