using Telemetry.Detection.Logic;

namespace Telemetry.Detection.Plants;

/// <summary>One channel of a locomotive's recorder, such as its speed. One that the fleet does not map is never known.</summary>
internal sealed class CabChannel : Element
{
    private readonly Circuit _circuit;
    private readonly RecordedPoint? _recorded;

    public CabChannel(Plant plant, Point? point)
    {
        (_circuit, Point, _recorded) = (plant.Circuit, point, point is null ? null : plant.Points.Named(point));
        Changed = _recorded?.Changed ?? _circuit.Unknowable;
    }

    public Point? Point { get; }

    /// <summary>Pulses when its value changes or becomes unknown.</summary>
    public Fact Changed { get; }

    public Value? Value => _recorded?.Value;

    public double? Number => Value is { IsWord: false } value ? value.Number : null;

    public override IEnumerable<Condition> Conditions => Point is null ? [] : [new Condition.Test(Point)];

    /// <summary>It is 1.</summary>
    public Fact On => _recorded?.Relay ?? _circuit.Unknowable;

    /// <summary>It is 1, for a feature that a fleet which does not record it is taken not to have.</summary>
    public Fact InUse => Point is null ? !_circuit.Always : On;
}
