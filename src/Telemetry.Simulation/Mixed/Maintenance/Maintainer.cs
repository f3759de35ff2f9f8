using Telemetry.Simulation.Mixed.Dispatching;
using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Maintenance;

/// <summary>The signal maintainer's periodic tests. Everything passes them.</summary>
internal sealed class Maintainer(Office office)
{
    private readonly MixedLine _line = office.Line;
    private readonly Dice _dice = office.Line.Dice;

    public IEnumerable<Wait> Run()
    {
        while (true)
        {
            yield return _dice.Pause(4 * Hour, 20 * Hour);
            var (point, isPlanned) = (_dice.Pick(_line.Points)!, _dice.OneIn(3));
            yield return Wait.On(_dice.Between(1, 5) switch
            {
                1 => TestShunts(point, isPlanned),
                2 => TestShunts(_dice.Pick(_line.InnerRoads)!, isPlanned),
                3 => TestLocking(point, isPlanned),
                4 => TestHandThrow(point, isPlanned),
                _ => WorkBesideSwitch(point),
            });
        }
    }

    private IEnumerable<Wait> TestShunts(ControlledPoint point, bool isPlanned) =>
        new Permit("shunt test", isPlanned, point).Cover(office, Work.ShuntTest, ShuntEach(point.Rails));

    private IEnumerable<Wait> TestShunts(Road road, bool isPlanned) =>
        new Permit("shunt test", isPlanned, point: null, road).Cover(office, Work.ShuntTest, ShuntEach(road.Rails));

    private IEnumerable<Wait> TestLocking(ControlledPoint point, bool isPlanned)
    {
        var heading = _dice.EastOrWest();
        var from = _dice.Pick(point.Roads.Where(road => road != _line.Yard && road.Stretch.Points[heading] == point))!;
        var to = _dice.Pick(from.Stretch.Beyond[heading]!.Roads)!;
        return new Permit("locking test", isPlanned, point, from, to).Cover(office, Work.LockingTest, ProveLocking(from, to, heading));
    }

    private IEnumerable<Wait> TestHandThrow(ControlledPoint point, bool isPlanned) =>
        _dice.Pick(point.Switches.Where(points => points.Hand is not null)) is { } dualControl
            ? new Permit("switch test", isPlanned, point).Cover(office, Work.HandThrow, ThrowByHand(dualControl))
            : TestLocking(point, isPlanned);

    /// <summary>The dispatcher blocks a switch where it lies. Trains that need it the other way must wait.</summary>
    private IEnumerable<Wait> WorkBesideSwitch(ControlledPoint point)
    {
        if (!point.IsIdle || office.IsFaultUnderWay)
            yield break;

        var blocked = _dice.Pick(point.Switches)!.Blocked!;
        blocked.Feed(true);
        yield return _dice.Pause(10 * Minute, 30 * Minute);
        blocked.Feed(false);
        office.Count(Work.SwitchBlocked);
    }

    // A shunt goes on at each end of a circuit, and on its fouling if it has one. The clamps do not always bite at once.
    private IEnumerable<Wait> ShuntEach(List<Rail> rails)
    {
        foreach (var rail in rails)
        {
            for (var place = 0; place < 2 + rail.Turnouts.Count; place++)
            {
                if (_dice.OneIn(3))
                    yield return Wait.On(Shunt(rail.Track, _dice.Between(Second, 3 * Second), thenWait: _dice.Between(Second, 4 * Second)));
                yield return Wait.On(Shunt(rail.Track, _dice.Between(8 * Second, 40 * Second), thenWait: _dice.Around(90 * Second)));
            }
        }
    }

    private static IEnumerable<Wait> Shunt(Track track, long time, long thenWait)
    {
        track.Shunt(true);
        yield return Wait.For(time);
        track.Shunt(false);
        yield return Wait.For(thenWait);
    }

    private IEnumerable<Wait> ProveLocking(Road from, Road to, Heading heading)
    {
        var route = from.RouteTo(to, heading);
        var (approach, first) = (route.Signal.Approach, route.Tracks[0]);

        // The time must run after the signal is taken away with its approach shunted.
        yield return Wait.On(Clear(route, to));
        approach.Shunt(true);
        yield return _dice.Pause(15 * Second, 40 * Second);
        if (route.State == RouteState.Locked)
            route.Cancel();
        yield return Wait.Until(() => route.State == RouteState.Free, lookEvery: 5 * Second);
        approach.Shunt(false);

        // The route must hold while a shunt past the signal is lifted for a moment.
        yield return Wait.On(Clear(route, to));
        yield return Wait.On(Shunt(first, _dice.Around(25 * Second), thenWait: _dice.Between(2 * Second, 4 * Second)));
        yield return Wait.On(Shunt(first, _dice.Around(15 * Second), thenWait: 30 * Second));

        // The switch must not indicate with a gauge in its points.
        var points = (PowerSwitch)route.Switches[0].Switch;
        yield return Wait.Until(() => points.IsAvailable);
        points.Drag = _dice.Between(20 * Second, 50 * Second);
        points.Call(points.Position.Other());
        points.Drag = 0;
        yield return Wait.Until(() => points.IsAvailable, lookEvery: 20 * Second);
    }

    private IEnumerable<Wait> Clear(Route route, Road to)
    {
        yield return Wait.Until(() => (to.Section?.TryTurn(route.Signal.Heading) ?? true) && route.TrySet(), lookEvery: 10 * Second);
        yield return _dice.Pause(20 * Second, Minute);
    }

    private IEnumerable<Wait> ThrowByHand(PowerSwitch points)
    {
        points.Hand!.Feed(true);
        for (var throws = 2 * _dice.Between(1, 2); throws > 0; throws--)
        {
            yield return _dice.Pause(40 * Second, 2 * Minute);
            points.Throw(points.Position.Other(), strokeTime: _dice.Between(2 * Second, 25 * Second));
        }

        yield return _dice.Pause(40 * Second, Minute);
        points.Hand.Feed(false);
    }
}
