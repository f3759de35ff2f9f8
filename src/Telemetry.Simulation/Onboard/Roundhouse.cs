using Telemetry.Simulation.Options;
using Telemetry.Simulation.Recording;
using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Onboard;

/// <summary>A line's equipped locomotives, which take its trains in turn. Every third has a train stop.</summary>
internal sealed class Roundhouse
{
    private int _next;

    public Roundhouse(int number, SimulationOptions options, Clock clock, EventLog log)
    {
        // With dice of their own, they leave the wayside's log as it would be without them.
        var dice = new Dice(options.Seed, -number);
        var count = options.Locomotives ? Math.Min(options.Trains, (2 * options.Sidings) + 2) + 2 : 0;
        Prefix = $"L{number}-";
        Locomotives = [.. Enumerable.Range(1, count).Select<int, Locomotive>(road => road % 3 == 0
            ? new TrainStop($"{Prefix}ATS{road}", clock, dice, log)
            : new TrainControl($"{Prefix}ATC{road}", clock, dice, log))];
    }

    public string Prefix { get; }

    public IReadOnlyList<Locomotive> Locomotives { get; }

    /// <summary>Null if none is free.</summary>
    public Locomotive? Assign()
    {
        for (var tried = 0; tried < Locomotives.Count; tried++)
        {
            _next = (_next + 1) % Locomotives.Count;
            if (!Locomotives[_next].IsInService)
                return Locomotives[_next];
        }

        return null;
    }
}
