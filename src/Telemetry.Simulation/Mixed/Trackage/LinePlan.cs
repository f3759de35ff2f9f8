using Telemetry.Simulation.Options;
using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Mixed.Trackage;

/// <summary>The choices that make one line differ from the next.</summary>
internal sealed class LinePlan
{
    public LinePlan(int number, SimulationOptions options, Dice dice)
    {
        // Lines take the three sorts of layout, coded track and four aspects in turn, so that any five in a row have them all.
        var turn = (long)(uint)options.Seed + number;
        var places = options.Sidings + (int)dice.Between(0, 2);
        Stretches = (turn % 3) switch
        {
            0 => [StretchKind.Single, .. Sidings(places)],
            1 => [.. Enumerable.Repeat(StretchKind.Double, places + 2)],
            _ => [StretchKind.Double, StretchKind.Double, StretchKind.Single, .. Sidings(places - 1)],
        };
        if (dice.Toss())
            Stretches.Reverse();

        YardAt = dice.OneIn(4) ? null : (int)dice.Between(0, Stretches.Count - 2);
        CodeTimes = turn % 4 == 3 ? (dice.Between(2, 4) * Second, dice.Between(5, 8) * Second) : null;
        ReportsPowerOff = !dice.OneIn(4);
        HasRestrictedSidings = dice.Toss();
        HasFourAspects = turn % 5 == 0;
        LockingTime = dice.Between(3, 6) * Minute;
    }

    /// <summary>From west to east, with a controlled point between each two.</summary>
    public List<StretchKind> Stretches { get; }

    /// <summary>Which controlled point has the yard lead.</summary>
    public int? YardAt { get; }

    /// <summary>For the blocks of a line with coded track.</summary>
    public (long Shunt, long Clear)? CodeTimes { get; }

    public bool ReportsPowerOff { get; }

    /// <summary>Its sidings are entered on a restricting aspect.</summary>
    public bool HasRestrictedSidings { get; }

    /// <summary>Its intermediate signals can show a flashing yellow.</summary>
    public bool HasFourAspects { get; }

    public long LockingTime { get; }

    private static IEnumerable<StretchKind> Sidings(int count) =>
        Enumerable.Range(0, count).SelectMany(_ => new[] { StretchKind.Siding, StretchKind.Single });
}
