namespace Telemetry.Simulation.Faults;

/// <summary>Where and when a defect showed, in true time.</summary>
internal sealed record Symptom(string Site, string Subject, long At, string Description)
{
    /// <summary>For one that shows in several steps, the time from the first to the last.</summary>
    public long Span { get; init; }

    /// <summary>The rule for an early sign of a defect that has more to show. Its fault stays due.</summary>
    public string? EarlyRule { get; init; }
}
