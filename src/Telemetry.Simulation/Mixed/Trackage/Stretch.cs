using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Trackage;

internal enum StretchKind
{
    Single,

    /// <summary>One block of main track, with a siding beside it.</summary>
    Siding,
    Double,
    Yard,
}

/// <summary>The roads that lie side by side between two controlled points, or beyond the last one.</summary>
internal sealed class Stretch(StretchKind kind)
{
    public StretchKind Kind => kind;

    public List<Road> Roads { get; } = [];

    public Ends<ControlledPoint> Points { get; } = new();

    /// <summary>The stretch on the far side of each controlled point.</summary>
    public Ends<Stretch> Beyond { get; } = new();

    /// <summary>A yard that can be entered at that controlled point.</summary>
    public Ends<Stretch> Yard { get; } = new();

    /// <summary>Trains come onto the line and leave it here.</summary>
    public bool IsBoundary => Beyond[Heading.East] is null || Beyond[Heading.West] is null;
}
