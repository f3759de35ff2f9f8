using Telemetry.Simulation.Faults;
using Telemetry.Simulation.Mixed.Dispatching;
using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Options;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Faults;

/// <summary>What a fault's script works with on a line of mixed operations.</summary>
internal sealed class MixedScene(Office office, SimulationOptions options) : PlantScene(office.Line)
{
    // The longest that a script waits for trains to come to where it needs them.
    private const long Patience = 25 * Minute;

    private readonly List<Action> _undo = [];

    public Office Office => office;

    public MixedLine Line => office.Line;

    public ShuntHistory Losses { get; } = new(options.Milliseconds);

    public bool HasSeveralTrains => options.Trains > 1;

    /// <summary>Those that are out on the line with no switching to do.</summary>
    public IEnumerable<Movement> RunningTrains =>
        office.Trains.Where(train => train.Authority.Count > 0 && !train.Authority.Exists(road => road.WorkedBy == train));

    public ControlledPoint PointOf(Signal signal) => Line.Points.First(point => point.Site == signal.Site);

    /// <summary>A route whose first track a train entered seconds ago, and will be on for some seconds more.</summary>
    public Route? PickRouteUnderTrain(Func<Route, bool> suits) =>
        PickRouteJustEntered(route => Now - route.EnteredAt is >= 3 * Second and <= 6 * Second && IsUnderLongTrain(route) && suits(route));

    /// <summary>Ends when the condition is true, or when it has been waited for too long.</summary>
    public Wait Await(Func<bool> condition)
    {
        var deadline = Now + Patience;
        return Wait.Until(() => condition() || Now > deadline);
    }

    /// <summary>No more routes are lined there until the script ends.</summary>
    public void Reserve(ControlledPoint point)
    {
        point.IsOutOfService = true;
        _undo.Add(() => point.IsOutOfService = false);
    }

    /// <summary>No more trains are given the road until the script ends.</summary>
    public void Reserve(Road road)
    {
        road.IsOutOfService = true;
        _undo.Add(() => road.IsOutOfService = false);
    }

    /// <summary>The train stops with its head at a place, and stands until the script ends.</summary>
    public void Hold(Movement train, long place)
    {
        train.HeldAt = place;
        _undo.Add(() => train.HeldAt = null);
    }

    /// <summary>Lets everything go that the script has reserved or held.</summary>
    public void Release()
    {
        _undo.ForEach(undo => undo());
        _undo.Clear();
    }

    public override bool TryOpen() => office.IsFaultUnderWay = office.Disturbances == 0;

    protected override void TidyUp()
    {
        Release();
        office.IsFaultUnderWay = false;
    }

    private bool IsUnderLongTrain(Route route) =>
        PointOf(route.Signal).Rails.Exists(rail => rail.Track == route.Tracks[0] && rail.Consists is [{ IsLong: true }]);
}
