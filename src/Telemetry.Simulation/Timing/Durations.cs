namespace Telemetry.Simulation.Timing;

/// <summary>The simulation counts time in whole milliseconds, so that no rounding can differ between machines.</summary>
internal static class Durations
{
    public const long Second = 1_000;
    public const long Minute = 60 * Second;
    public const long Hour = 60 * Minute;
    public const long Day = 24 * Hour;
}
