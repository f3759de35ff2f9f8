using Telemetry.Simulation.Layout;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Trains;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Operations;

/// <summary>Admits trains at the ends of the line, and lines routes ahead of them.</summary>
internal sealed class Dispatcher(Line line, int trains)
{
    // Fewer than lie between one siding's leaving signal and the next one's, so a train holds one unentered section at most.
    private const int SignalsAhead = 3;

    private readonly List<Train> _trains = [];
    private long _nextTrainAt = long.MinValue;

    public TrainSheet Sheet { get; } = new(line.Sections);

    public IReadOnlyList<Train> Trains => _trains;

    /// <summary>While set, no cleared signal is taken away on a whim.</summary>
    public bool LeavesSignalsAlone { get; set; }

    public IEnumerable<Wait> Work()
    {
        while (true)
        {
            _trains.RemoveAll(train => train.HasLeft);
            foreach (var train in _trains)
                LineAhead(train);
            if (_trains.Count < trains && line.Clock.Now >= _nextTrainAt)
                Admit();
            yield return Wait.For(line.Dice.Around(25 * Second));
        }
    }

    /// <summary>Now and then takes a cleared signal away. The route is lined again once it has released.</summary>
    public IEnumerable<Wait> ChangePlans()
    {
        while (true)
        {
            yield return Wait.For(line.Dice.Between(20 * Minute, 2 * Hour));
            if (!LeavesSignalsAlone)
                line.Dice.Pick(line.Signals.Where(CanTakeAway))?.Route!.Cancel();
        }
    }

    public static bool CanTakeAway(Signal signal) => signal.StaysClearFor(40 * Second) && signal.Route!.CanBeCancelled;

    /// <summary>Takes a section out of service and waits for its last train to leave. The caller returns it to service.</summary>
    public Wait TakeOutOfService(Section section)
    {
        var taken = false;
        return Wait.Until(
            () => (taken = taken || Sheet.TryTakeOutOfService(section)) && Sheet.TrainsIn(section) == 0 && section.IsFree,
            lookEvery: 15 * Second);
    }

    private void Admit()
    {
        var signal = line.Dice.Toss() ? line.WestEntrance : line.EastEntrance;
        var section = signal.Approach.Section!;
        if (!section.IsFree || !Sheet.HasRoom(section, signal.Heading))
            return;

        var train = new Train(signal) { Locomotive = line.Roundhouse.Assign() };
        Sheet.TryAuthorize(train, section);
        train.Cleared += ReportClear;
        train.Start();
        _trains.Add(train);
        _nextTrainAt = line.Clock.Now + line.Dice.Between(Minute, 8 * Minute);
    }

    private void ReportClear(Train train, Track track)
    {
        if (track.Section is { } section && track == section.LastTrack(train.Heading))
            Sheet.ReportClear(section);
    }

    // Looking only past signals that show proceed, it never lines a route for a train with another in between.
    private void LineAhead(Train train)
    {
        var signal = train.NextSignal;
        for (var seen = 0; seen < SignalsAhead && signal is not null; seen++)
        {
            if (signal is { IsDispatched: true, Route: null })
                Line(signal, train);
            signal = signal.Aspect == Aspect.Stop ? null : signal.Route!.Next;
        }
    }

    private void Line(Signal signal, Train train)
    {
        if (signal.Routes is [var main, var siding])
        {
            // The first train to a meet takes the siding.
            var (first, second) = Sheet.ExpectsMeet(signal.Approach.Section!, train.Heading) ? (siding, main) : (main, siding);
            if (!first.TrySet())
                second.TrySet();
            return;
        }

        var route = signal.Routes[0];
        if (route.Enters is { } section)
        {
            if (!Sheet.TryAuthorize(train, section))
                return;
            section.RequestTraffic(train.Heading);
        }

        route.TrySet();
    }
}
