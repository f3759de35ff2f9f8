namespace Telemetry.Detection;

/// <summary>One channel of a locomotive's recorder, such as its speed. One that the fleet does not map is never known.</summary>
internal sealed class CabChannel : Element
{
    private readonly Plant _plant;
    private readonly int _index = -1;

    public CabChannel(Plant plant, Point? point)
    {
        (_plant, Point, Changed) = (plant, point, plant.Circuit.Unknowable);
        if (point is not null) (_index, Changed) = plant.Points.Meter(point);
    }

    public Point? Point { get; }

    /// <summary>Pulses when its value changes or becomes unknown.</summary>
    public Fact Changed { get; }

    public Value? Value => _index < 0 ? null : _plant.Points.ValueOf(_index);

    public double? Number => Value is { IsWord: false } value ? value.Number : null;

    public override IEnumerable<Condition> Conditions => Point is null ? [] : [new Condition.Test(Point)];

    /// <summary>It is 1.</summary>
    public Fact On => Point is null ? _plant.Circuit.Unknowable : _plant.Points.Wire(new Condition.Test(Point));

    /// <summary>It is 1, for a feature that a fleet which does not record it is taken not to have.</summary>
    public Fact InUse => Point is null ? !_plant.Circuit.Always : On;
}
