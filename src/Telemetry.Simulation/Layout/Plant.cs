using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Layout;

/// <summary>The fixed plant of one territory. Its lists run from west to east.</summary>
internal abstract class Plant
{
    public required string Name { get; init; }

    /// <summary>What sort of line it is, for the head of its territory file.</summary>
    public abstract string Description { get; }

    public required Clock Clock { get; init; }

    public required Dice Dice { get; init; }

    public required IReadOnlyList<Site> Sites { get; init; }

    public required IReadOnlyList<Section> Sections { get; init; }

    public required IReadOnlyList<Signal> Signals { get; init; }
}
