using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Onboard;

/// <summary>Makes a fact of a test on values, such as a speed against a limit.</summary>
internal sealed class Gauge : Watch
{
    private readonly Func<bool?> _test;
    private readonly Fact _result;

    private Gauge(Plant plant, Func<bool?> test, Fact[] changes) : base(plant)
    {
        (_test, _result) = (test, plant.Circuit.Input(Truth.Unknown));
        Listen(changes);
    }

    /// <param name="test">Null for unknown. It is asked again whenever one of the facts changes.</param>
    public static Fact Of(Plant plant, Func<bool?> test, params Fact[] changes) => new Gauge(plant, test, changes)._result;

    /// <summary>Rounded, so that a reading exactly at a limit is not put over it by binary fractions.</summary>
    public static bool? Exceeds(double? reading, double? limit) => reading - limit is { } excess ? Math.Round(excess, 6) > 0 : null;

    public override void Update() =>
        Plant.Circuit.Drive(_result, _test() switch { true => Truth.True, false => Truth.False, null => Truth.Unknown });

    protected override void SerializeOwn(StateSerializer state)
    {
    }
}
