using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Dispatching;

/// <summary>Gives trains their roads as they come near, lines their routes, and fleets a signal for trains that follow.</summary>
internal sealed class Dispatcher(Office office)
{
    // Far enough ahead for a train to run on clear signals.
    private const long Foresight = 8_000 * Meter;

    // A train that has stopped in a fleeted route may be waiting for one that needs the same switches.
    private const long LongestFleetedWait = 8 * Minute;

    private readonly Dice _dice = office.Line.Dice;
    private readonly List<(Road From, Road To, Route Route)> _fleeted = [];

    public IEnumerable<Wait> Run()
    {
        while (true)
        {
            foreach (var train in office.Trains)
            {
                if (train.Authority is [.., var last] && last.WorkedBy != train && IsNearEnd(train, last))
                    office.Sheet.TryExtend(train);
                if (train.Authority.Count > 0)
                    LineAhead(train);
            }

            _fleeted.RemoveAll(fleet => EndFleeting(fleet.From, fleet.To, fleet.Route));
            yield return Wait.For(_dice.Around(15 * Second));
        }
    }

    /// <summary>Now and then takes a cleared signal away. The route is lined again once it has released.</summary>
    public IEnumerable<Wait> ChangePlans()
    {
        while (true)
        {
            yield return _dice.Pause(Hour, 5 * Hour);
            if (!office.IsFaultUnderWay && _dice.Pick(office.Line.Signals.Where(office.CanTakeAway)) is { } signal)
            {
                signal.Route!.Cancel();
                office.Count(Work.SignalTakenAway);
            }
        }
    }

    private static bool IsNearEnd(Movement train, Road road) => train.DistanceTo(road.End(train.Heading)) < Foresight;

    /// <summary>How many trains in a row are on one road and bound for the other.</summary>
    private static int TrainsDue(Road from, Road to) =>
        from.Trains.Where(train => train.Road == from)
            .Zip(to.Trains.Where(train => !train.HasEntered(to)))
            .TakeWhile(pair => pair.First == pair.Second)
            .Count();

    private bool EndFleeting(Road from, Road to, Route route)
    {
        var isOver = route.State == RouteState.InUse
            ? TrainsDue(from, to) == 0 || office.Line.Clock.Now - route.EnteredAt > LongestFleetedWait
            : TrainsDue(from, to) < 2;
        if (isOver)
            route.Signal.Fleeted!.Feed(false);
        return isOver;
    }

    private void LineAhead(Movement train)
    {
        var from = train.Road;
        while (IsNearEnd(train, from) && train.RouteDueFrom(from) is { } route)
        {
            var to = train.RoadAfter(from)!;
            if (route.State != RouteState.Locked)
            {
                if (route.Signal.Route is null && !from.Stretch.Points[train.Heading]!.IsOutOfService)
                    Line(route, to);
                return;
            }

            if (route.Signal.Fleeted is { IsUp: false } fleeted && TrainsDue(from, to) > 1 && !office.IsFaultUnderWay)
            {
                fleeted.Feed(true);
                _fleeted.Add((from, to, route));
                office.Count(Work.Fleeting);
            }

            from = to;
        }
    }

    private static void Line(Route route, Road to)
    {
        to.Section?.RequestTraffic(route.Signal.Heading);
        route.TrySet(asCallOn: to.Cars is not null);
    }
}
