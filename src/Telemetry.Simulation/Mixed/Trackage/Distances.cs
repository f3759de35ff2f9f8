using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Trackage;

/// <summary>A place is a whole number of millimeters from the west end of the line, on whichever track.</summary>
internal static class Distances
{
    public const long Meter = 1_000;

    /// <summary>How far ahead <paramref name="to"/> lies. It is negative if it lies behind.</summary>
    public static long Distance(this Heading heading, long from, long to) => heading == Heading.East ? to - from : from - to;

    /// <summary>The place that lies <paramref name="distance"/> past another.</summary>
    public static long Past(this Heading heading, long place, long distance) =>
        heading == Heading.East ? place + distance : place - distance;
}
