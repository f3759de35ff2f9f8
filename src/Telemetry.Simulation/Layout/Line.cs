using Telemetry.Simulation.Onboard;
using Telemetry.Simulation.Signaling;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Layout;

/// <summary>The fixed plant of one territory. Its lists run from west to east.</summary>
internal sealed class Line
{
    public required string Name { get; init; }

    public required Clock Clock { get; init; }

    public required Dice Dice { get; init; }

    public required IReadOnlyList<Site> Sites { get; init; }

    public required IReadOnlyList<Section> Sections { get; init; }

    public required IReadOnlyList<Signal> Signals { get; init; }

    public required Roundhouse Roundhouse { get; init; }

    public required Diamond Diamond { get; init; }

    public required Device Bridge { get; init; }

    /// <summary>The slide fence, which is in the same block as the spur.</summary>
    public required Device Fence { get; init; }

    public required ElectricLock Spur { get; init; }

    /// <summary>The first signal that an eastward train meets.</summary>
    public Signal WestEntrance => Sites[0].Signals[0];

    public Signal EastEntrance => Sites[^1].Signals[0];
}
