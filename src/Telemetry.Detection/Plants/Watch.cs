using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;

namespace Telemetry.Detection.Plants;

/// <summary>A part of a rule that remembers something about a plant, and can raise findings there.</summary>
internal abstract class Watch(Plant plant) : CircuitWatch(plant.Circuit)
{
    protected Plant Plant { get; } = plant;

    protected FindingHandle Raise(Claim claim) => Plant.Ledger.Raise(claim, this);
}
