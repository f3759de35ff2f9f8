using Telemetry.Simulation.Mixed.Dispatching;
using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Maintenance;

/// <summary>Patrols a road in a hi-rail truck under track and time. The truck is light, and shunts only now and then.</summary>
internal sealed class TrackInspector(Office office)
{
    private const long TruckLength = 7 * Meter;

    private readonly Dice _dice = office.Line.Dice;

    public IEnumerable<Wait> Run()
    {
        while (true)
        {
            yield return _dice.Pause(6 * Hour, 30 * Hour);
            var road = _dice.Pick(office.Line.InnerRoads)!;
            yield return Wait.On(new Permit("hi-rail", isPlanned: false, point: null, road).Cover(office, Work.HiRail, Patrol(road)));
        }
    }

    // It sets on and off at road crossings, part of the way along the first block and the last.
    private IEnumerable<Wait> Patrol(Road road)
    {
        var heading = _dice.EastOrWest();
        var start = heading.Past(road.End(heading.Opposite()), _dice.Between(100, 900) * Meter);
        var finish = heading.Past(road.End(heading), -_dice.Between(100, 900) * Meter);
        var truck = new Consist(road.Last(heading.Opposite()), start, heading.Past(start, TruckLength), shunts: false);
        office.Line.Clock.Play(ShuntNowAndThen(truck));
        yield return Wait.On(truck.Roll(heading, finish, speed: _dice.Between(5, 11) * Meter));
        yield return _dice.Pause(20 * Second, Minute);
        truck.Remove();
    }

    private IEnumerable<Wait> ShuntNowAndThen(Consist truck)
    {
        while (truck.Rails.Count > 0)
        {
            truck.SetShunting(!truck.Shunts);
            yield return _dice.Pause(Second, _dice.Toss() ? 8 * Second : 90 * Second);
        }
    }
}
