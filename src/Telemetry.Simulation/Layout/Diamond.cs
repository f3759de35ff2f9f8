using Telemetry.Simulation.Trains;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Layout;

/// <summary>An automatic interlocking: a train sets its own route by occupying the approach, as soon as the crossing is free.</summary>
internal sealed class Diamond
{
    public Diamond(Site site)
    {
        Site = site;
        MainSignals = [.. site.Signals.Where(signal => signal.Heading is Heading.East or Heading.West)];
        CrossSignals = [.. site.Signals.Except(MainSignals)];
        foreach (var track in site.Signals.SelectMany(signal => signal.Routes[0].Tracks).Distinct())
            track.Changed += Update;
    }

    public Site Site { get; }

    public Signal[] MainSignals { get; }

    public Signal[] CrossSignals { get; }

    public bool IsCrossLineEmpty =>
        CrossSignals.SelectMany(signal => signal.Routes[0].Tracks).All(track => track.IsFree && track.Occupant is null);

    /// <summary>Brings a train of the foreign railroad onto an approach, and returns the signal that it faces.</summary>
    public Signal SendCrossTrain()
    {
        var signal = Site.Dice.Pick(CrossSignals)!;
        new Train(signal).Start();
        return signal;
    }

    private void Update()
    {
        foreach (var signal in Site.Signals)
        {
            if (signal is { Route: null, ApproachingTrain: not null, Approach.Relay.IsUp: false })
                signal.Routes[0].TrySet();
        }
    }
}
