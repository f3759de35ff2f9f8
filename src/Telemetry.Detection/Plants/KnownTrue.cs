using Telemetry.Detection.Logic;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Plants;

/// <summary>False while its condition is unknown, as a bit that excuses something must not blind the rules by going unreported.</summary>
internal sealed class KnownTrue : Watch
{
    private readonly Fact _fact;

    public KnownTrue(Plant plant, Fact fact) : base(plant)
    {
        (_fact, Known) = (fact, plant.Circuit.Input(Truth.False));
        Listen(fact);
    }

    public Fact Known { get; }

    public override void Update() => Plant.Circuit.Drive(Known, _fact.IsTrue ? Truth.True : Truth.False);

    protected override void SerializeOwn(StateSerializer state)
    {
    }
}
