using Telemetry.Simulation.Onboard;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Layout;

/// <summary>The single-track line that through trains run on.</summary>
internal sealed class Line : Plant
{
    public override string Description => "single-track line";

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
