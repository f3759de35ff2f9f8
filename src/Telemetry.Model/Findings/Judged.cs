using Telemetry.Model.Territories;

namespace Telemetry.Model.Findings;

/// <summary>
/// A verdict, and the event time at which the rules last changed it. An event can alter only what was judged at its own time
/// or later, so that is all that judging again has to compare.
/// </summary>
internal readonly record struct Judged<T>(T Verdict, long At);

/// <summary>The rules' exact state at a time. It is a cache, good only for one build and one version of the territory.</summary>
/// <param name="State">Empty where only the checkpoint is to be had.</param>
/// <param name="Maintenance">The <see cref="MaintenanceSchedule.DigestThrough"/> of the windows that it was judged under.</param>
internal sealed record Snapshot(long Time, byte[] State, long Maintenance = 0)
{
    /// <summary>The <see cref="Territory.Fingerprint"/> of the version that it was judged under.</summary>
    public string Version { get; init; } = "";

    /// <summary>Set on one that is to be stored.</summary>
    public Checkpoint? Checkpoint { get; init; }
}
