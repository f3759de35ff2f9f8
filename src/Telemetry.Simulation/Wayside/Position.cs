namespace Telemetry.Simulation.Wayside;

internal enum Position
{
    Normal,
    Reverse,
}

internal static class Positions
{
    public static Position Other(this Position position) => position == Position.Normal ? Position.Reverse : Position.Normal;
}
