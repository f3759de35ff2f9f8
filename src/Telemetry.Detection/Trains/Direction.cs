namespace Telemetry.Detection;

/// <summary>One of the two ways along a line of tracks.</summary>
internal sealed class Direction(int number) : INumbered
{
    public int Number => number;

    public Direction Opposite { get; set; } = null!;

    /// <summary>Such as "east", or "toward W1".</summary>
    public string Name { get; set; } = "";

    public int NameId { get; set; }
}
