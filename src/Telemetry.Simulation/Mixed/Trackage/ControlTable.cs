using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Trackage;

/// <summary>Puts a signal at each end of every block, and finds its routes by following the rails.</summary>
internal sealed class ControlTable(LinePlan plan, Dice dice)
{
    private readonly List<(Route Route, Rail End)> _routes = [];

    public List<Signal> Install(IEnumerable<Road> roads)
    {
        List<Signal> signals = [];
        foreach (var rail in roads.SelectMany(road => road.Rails))
        {
            foreach (var heading in new[] { Heading.East, Heading.West })
            {
                if (rail.Beyond[heading] is not { Track.IsDark: false } first)
                    continue;
                var signal = rail.Signals[heading] = first.Road is null ? HomeSignal(rail, heading) : Intermediate(rail, heading);
                FindRoutes(signal, [rail, first], rail.End(heading), []);
                signals.Add(signal);
            }
        }

        foreach (var (route, end) in _routes)
        {
            route.Next = end.Signals[route.Signal.Heading];
            if (plan.HasFourAspects)
                route.Signal.Lamps?.AddFourthAspect(route.Next!);
        }

        signals.ForEach(signal => signal.Wire());
        return signals;
    }

    private Signal HomeSignal(Rail approach, Heading heading)
    {
        var (road, stretch) = (approach.Road!, approach.Road!.Stretch);
        var lever = stretch.Kind == StretchKind.Yard ? 6 : 2 + (2 * stretch.Roads.IndexOf(road));
        var isMain = !road.IsSiding && stretch.Kind != StretchKind.Yard;
        var signal = new Signal(stretch.Points[heading]!.Site, $"{lever}{Letter(heading)}", heading, approach.Track)
        {
            TimeElement = new TimeElement(isMain ? plan.LockingTime : Minute),
            HasApproachLocking = isMain && dice.Toss(),
        };
        if (isMain)
            signal.AllowFleeting();
        return signal;
    }

    private static Signal Intermediate(Rail approach, Heading heading)
    {
        var road = approach.Road!;
        var eastBlock = heading == Heading.East ? approach.Beyond[heading]! : approach;
        var id = $"{road.Stretch.Roads.IndexOf(road) + 1}{Letter(heading)}";
        var signal = new Signal(eastBlock.Track.Site, id, heading, approach.Track);

        // A change of code takes as long to recognize as its loss or its return.
        if (eastBlock.Track is { CodeTimes: not null, Relay: var coded })
            (signal.Distant.DropAwayTime, signal.Distant.PickUpTime) = (coded.DropAwayTime, coded.PickUpTime);
        return signal;
    }

    /// <param name="path">The approach, and then the rails so far. The last was entered at <paramref name="place"/>.</param>
    private void FindRoutes(Signal signal, Rail[] path, long place, Switch[] reversed)
    {
        var (heading, rail) = (signal.Heading, path[^1]);
        if (rail.Road is not null)
        {
            AddRoute(signal, path[1..], reversed);
            return;
        }

        if (rail.Turnouts.Find(turnout => turnout.Facing != heading && turnout.Branch == path[^2]) is { } trailed)
            reversed = [.. reversed, trailed.Switch];
        FindRoutes(signal, [.. path, rail.Beyond[heading]!], rail.End(heading), reversed);
        foreach (var turnout in rail.Turnouts.Where(turnout => turnout.Facing == heading))
        {
            if (heading.Distance(place, turnout.At) > 0 && !path.Contains(turnout.Branch))
                FindRoutes(signal, [.. path, turnout.Branch], turnout.At, [.. reversed, turnout.Switch]);
        }
    }

    // Every other switch in the route's tracks must be normal, and so must the far end of each crossover.
    private void AddRoute(Signal signal, Rail[] rails, Switch[] reversed)
    {
        var road = rails[^1].Road!;
        var switches = rails.SelectMany(rail => rail.Turnouts).Select(turnout => turnout.Switch).ToList();
        var mates = switches.OfType<PowerSwitch>().Select(points => points.Mate).OfType<Switch>();
        Position PositionOf(Switch points) => reversed.Contains(points) ? Position.Reverse : Position.Normal;
        var isYard = road.Stretch.Kind == StretchKind.Yard;
        Track[] tracks = [.. rails.Select(rail => rail.Track).Where(track => !track.IsDark)];
        var route = new Route(signal, signal.IsAutomatic ? "block" : road.Name, tracks)
        {
            Switches = [.. switches.Union(mates).Select(points => (points, PositionOf(points)))],
            IsRestricted = isYard || (road.IsSiding && plan.HasRestrictedSidings),
            LeadsOffCircuit = isYard,
            AllowsCallOn = road.IsSiding,
        };
        signal.Routes.Add(route);
        _routes.Add((route, rails[^1]));
    }

    private static char Letter(Heading heading) => heading == Heading.East ? 'E' : 'W';
}
