namespace Telemetry.Simulation;

/// <summary>A time during which maintainers or a hi-rail had part of a line.</summary>
/// <param name="Subject">A track, or empty for the whole site.</param>
/// <param name="IsPlanned">It is in the maintenance plan, and the log has no sign of it. Otherwise a blocked bit is up.</param>
internal sealed record WorkWindow(
    string Territory, string Site, string Subject, DateTimeOffset Start, DateTimeOffset End, string Reason, bool IsPlanned);
