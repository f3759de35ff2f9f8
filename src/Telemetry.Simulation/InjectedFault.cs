namespace Telemetry.Simulation;

/// <summary>
/// A physical fault, and how it should be reported: under <paramref name="Rule"/>, for <paramref name="Subject"/> at
/// <paramref name="Site"/>, by a finding that starts between <paramref name="From"/> and <paramref name="To"/> in recorded time.
/// </summary>
internal sealed record InjectedFault(
    string Kind, string Territory, string Site, string Subject, string Rule, DateTimeOffset From, DateTimeOffset To, string Description);
