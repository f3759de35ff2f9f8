using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Wayside;

/// <summary>The line runs east and west, and the foreign railroad at the diamond north and south.</summary>
internal enum Heading
{
    East,
    West,
    North,
    South,
}

internal static class Headings
{
    public static Heading Opposite(this Heading heading) => heading == Heading.East ? Heading.West : Heading.East;

    public static Heading EastOrWest(this Dice dice) => dice.Toss() ? Heading.East : Heading.West;
}
