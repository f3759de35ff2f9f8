namespace Telemetry.Simulation.Signaling;

/// <summary>The line runs east and west, and the foreign railroad at the diamond north and south.</summary>
internal enum Heading
{
    East,
    West,
    North,
    South,
}
