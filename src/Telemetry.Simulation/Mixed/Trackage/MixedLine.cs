using Telemetry.Simulation.Layout;

namespace Telemetry.Simulation.Mixed.Trackage;

/// <summary>A line of single track, double track or both, as drawn from the seed.</summary>
internal sealed class MixedLine : Plant
{
    public override string Description => Stretches.Count(stretch => stretch.Kind == StretchKind.Double) switch
    {
        0 => "single-track line",
        var doubled when doubled == Stretches.Count => "double-track line",
        _ => "line of single and double track",
    };

    /// <summary>Along the main line, so without the yard.</summary>
    public required IReadOnlyList<Stretch> Stretches { get; init; }

    public required IReadOnlyList<ControlledPoint> Points { get; init; }

    public required Road? Yard { get; init; }

    /// <summary>Those with a controlled point at each end.</summary>
    public IEnumerable<Road> InnerRoads => Stretches.Where(stretch => !stretch.IsBoundary).SelectMany(stretch => stretch.Roads);
}
