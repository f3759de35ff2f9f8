using Telemetry.Detection.Logic;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Plants;

/// <summary>
/// Tells when an approach-lit signal's record says nothing of its aspect: it is dark, as no train is near. Aspects that have been
/// seen to stand with the lamps out are read from control relays, and those do say that it is at stop.
/// </summary>
internal sealed class ApproachLighting : Watch
{
    private readonly Fact _setWhileDark;
    private readonly Fact _readsControls;
    private readonly long _settle;

    private ApproachLighting(Plant plant, Fact setWhileDark, long settle) : base(plant)
    {
        (_setWhileDark, _readsControls, _settle) = (setWhileDark, plant.Circuit.Input(Truth.False), settle);
        Listen(setWhileDark);
    }

    public static Fact Unlit(Plant plant, Signal signal)
    {
        var set = plant.Circuit.Any(signal.Aspects.Facts(entry => plant.Is(entry.When)));
        var idle = !set & !plant.AnyOccupied(signal.Approach.Take(1));
        if (signal.Lit is not { } lit) return idle;
        return idle & !plant.Is(lit) & !new ApproachLighting(plant, set & !plant.Is(lit), signal.Site.Timing.Settle)._readsControls;
    }

    public override void Update()
    {
        if (_setWhileDark.IsTrue && !_readsControls.IsTrue) WakeAfter(Now + _settle);
        else CancelAlarm();
    }

    protected override void SerializeOwn(StateSerializer state)
    {
    }

    protected override void OnAlarm() => Plant.Circuit.Drive(_readsControls, Truth.True);
}
