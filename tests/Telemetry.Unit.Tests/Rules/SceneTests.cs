using System.Text.Json;

namespace Telemetry.Tests;

public sealed class SceneTests
{
    private static readonly JsonSerializerOptions SnakeCase = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public static TheoryData<string> Accidents => [.. Scenes.Names.Where(name => Wanted(name).Critical is not null)];

    public static TheoryData<string> OrdinaryWork => [.. Scenes.Names.Where(name => Wanted(name).Critical is null)];

    [Theory]
    [MemberData(nameof(Accidents))]
    public void A_fault_is_critical_in_time_and_still_stands_at_the_end(string name)
    {
        var (wanted, lines) = (Wanted(name), Scenes.Lines(name));
        List<Finding> Named(Heard heard) =>
            heard.Findings.FindAll(f => f.Rule.Severity == Severity.Critical && wanted.Critical!.Contains($"{f.Site}/{f.Subject}"));

        var (inTime, whole) = (Scenes.Judge(name, Until(lines, wanted.By!)), Scenes.Judge(name, lines));

        Assert.NotEmpty(Named(inTime));
        Assert.NotEmpty(Named(whole));
        Assert.True(!wanted.StaysOpen || Named(whole).MinBy(finding => finding.Start)!.IsOpen, "That train was never found.");
        Assert.DoesNotContain(whole.Findings, finding =>
            finding.Rule.Severity == Severity.Critical && string.CompareOrdinal(Times.Iso(finding.Start), wanted.NotBefore) < 0);
    }

    [Theory]
    [MemberData(nameof(OrdinaryWork))]
    public void Ordinary_work_raises_nothing_worse_than_a_few_warnings_even_for_a_moment(string name)
    {
        var heard = Scenes.Judge(name, Scenes.Lines(name));

        Assert.All(heard.Changes, finding => Assert.True(finding.Rule.Severity == Severity.Warning, finding.Summary));
        Assert.InRange(heard.Changes.DistinctBy(finding => finding.Key).Count(), 0, Wanted(name).Most == "none" ? 0 : 5);
    }

    private static Outcome Wanted(string name) =>
        JsonSerializer.Deserialize<Outcome>(File.ReadAllText(Scenes.File(name, "expected.json")), SnakeCase)!;

    /// <summary>The log as it stood at a time, with each recorder heard from then.</summary>
    private static List<string> Until(IEnumerable<string> lines, string time)
    {
        List<string> before = [.. lines.Where(line => string.CompareOrdinal(line[..time.Length], time) <= 0)];
        var lastOfEach = before.Select(line => line.Split(',')).GroupBy(fields => fields[1]).Select(unit => unit.Last());
        return [.. before, .. lastOfEach.Select(fields => $"{time},{fields[1]},HEARTBEAT,1,{fields[4]}")];
    }

    private sealed record Outcome(string[]? Critical, string? By, bool StaysOpen, string? NotBefore, string? Most);
}
