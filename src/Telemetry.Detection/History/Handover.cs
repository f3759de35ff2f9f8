namespace Telemetry.Detection.History;

/// <summary>From just after a time, events are judged under this version of the territory.</summary>
/// <param name="Inherited">Findings that were open then under another release or another territory, and are to be followed on.</param>
internal sealed record Handover(long Time, Territory Territory, IReadOnlyList<Finding> Inherited)
{
    /// <summary>What other territories knew of the sites that this version takes from them.</summary>
    public IReadOnlyList<Checkpoint> MovedIn { get; init; } = [];
}
