using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Dispatching;

/// <summary>What everyone on a line shares: the trains, the train sheet, the permits for work, and a count of what has been done.</summary>
internal sealed class Office
{
    private readonly Dictionary<Work, int> _counts = [];
    private long _longestRun;

    public Office(MixedLine line)
    {
        Line = line;
        Sheet = new TrainSheet(line.Dice, Count);
    }

    public MixedLine Line { get; }

    public TrainSheet Sheet { get; }

    public List<Movement> Trains { get; } = [];

    public List<Permit> Permits { get; } = [];

    /// <summary>While set, crews are warned to look out ahead, and no maintenance or power failure begins.</summary>
    public bool IsFaultUnderWay { get; set; }

    /// <summary>How many permits and power failures are in force. No fault begins during one.</summary>
    public int Disturbances { get; set; }

    public bool HasCarsSetOut => Line.InnerRoads.Any(road => road.Cars is not null);

    public WorkDone WorkDone =>
        new(Line.Name, _counts, TimeSpan.FromMilliseconds(Trains.Select(RunningTime).Append(_longestRun).Max()));

    public void Count(Work work) => _counts[work] = _counts.GetValueOrDefault(work) + 1;

    /// <summary>Whether a train has just passed a controlled signal, or is too close to stop for it.</summary>
    public bool IsBeingTaken(Signal signal) =>
        signal is { IsDispatched: true, Route: { } route }
        && Trains.Exists(train => train.IsCommittedTo(signal) || train.Consist.Rails.Any(rail => rail.Track == route.Tracks[0]));

    public bool CanTakeAway(Signal signal) =>
        signal is { Route.CanBeCancelled: true, Shown: not Aspect.Stop, Fleeted: not { IsUp: true } }
        && Line.Clock.Now - signal.ClearedAt > 5 * Second
        && !IsBeingTaken(signal);

    public void SignOff(Movement train)
    {
        Count(train.Road == Line.Yard ? Work.IntoYard : Work.TrainRun);
        _longestRun = Math.Max(_longestRun, RunningTime(train));
        TrainSheet.GiveUp(train);
        train.Consist.Remove();
        Trains.Remove(train);
    }

    private long RunningTime(Movement train) => Line.Clock.Now - train.StartedAt;
}
