namespace Telemetry.Detection.Trains;

/// <summary>One of the two ways along a line of tracks.</summary>
internal sealed class Direction(int number) : INumbered
{
    public int Number => number;

    public Direction Opposite { get; set; } = null!;

    /// <summary>Such as "east", or "toward W1".</summary>
    public string Name { get; set; } = "";

    public int NameId { get; set; }

    /// <summary>Some signal governs trains that run this way, so a track with none before it is in the block of one further back.</summary>
    public bool IsSignaled { get; set; }
}
