using Telemetry.Model.Territories;

namespace Telemetry.Model.Findings;

/// <summary>
/// A verdict, and the event time at which the rules last changed it. An event can alter only what was judged at its own time
/// or later, so that is all that judging again has to compare.
/// </summary>
internal readonly record struct Judged<T>(T Verdict, long At);

/// <summary>The rules' state once they have judged everything through a time. It is only a cache of the stored events.</summary>
/// <param name="Maintenance">The <see cref="MaintenanceSchedule.DigestThrough"/> of the windows that it was judged under.</param>
internal sealed record Snapshot(long Time, byte[] State, long Maintenance = 0);
