using Telemetry.Detection.Logic;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Plants;

/// <summary>The fact "POINT flashes", which stays steady while the point pulses.</summary>
internal sealed class Flasher : Watch
{
    private readonly Fact _lamp;
    private Flashing _flashing = new();

    public Flasher(Plant plant, Fact lamp) : base(plant)
    {
        (_lamp, Flashes) = (lamp, plant.Circuit.Input(Truth.Unknown));
        Listen(lamp);
    }

    public Fact Flashes { get; }

    public override void Update()
    {
        if (_lamp.Rose || _lamp.Fell) _flashing.Changed(Now);
        else _flashing = new();

        var flashes = _flashing.Until >= Now;
        if (flashes) WakeAfter(_flashing.Until);
        else CancelAlarm();
        Plant.Circuit.Drive(Flashes, flashes ? Truth.True : _lamp.Value == Truth.Unknown ? Truth.Unknown : Truth.False);
    }

    protected override void SerializeOwn(StateSerializer state) => state.Field(ref _flashing);

    protected override void OnAlarm() => Plant.Circuit.Drive(Flashes, Truth.False);
}
