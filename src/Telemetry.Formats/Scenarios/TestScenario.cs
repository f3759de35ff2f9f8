namespace Telemetry.Formats.Scenarios;

/// <summary>A short run of changes, and all the findings that its author expects of it. Times count from its start.</summary>
internal sealed record TestScenario(
    string File, int Line, string Name, Railroad Railroad, List<Report> Reports, List<Expectation> Expected);

internal sealed record Report(long At, Point Point, string Value);

/// <summary>Only what is given is compared.</summary>
internal sealed record Expectation(Rule Rule, string? Site, string? Subject, long? At)
{
    public bool IsMetBy(Finding finding, long zero) => finding.Rule == Rule && (Site ?? finding.Site) == finding.Site
        && (Subject ?? finding.Subject) == finding.Subject && (At + zero ?? finding.Start) == finding.Start;

    public override string ToString() =>
        string.Join(' ', new[] { Rule.Name, Site, Subject, At is { } at ? $"at {Times.Spoken(at)}" : null }.OfType<string>());
}
