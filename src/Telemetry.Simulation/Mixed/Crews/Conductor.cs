using Telemetry.Simulation.Mixed.Dispatching;
using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Crews;

/// <summary>Takes a train over the line. A local has work to do on each road that the dispatcher gives it to itself.</summary>
internal sealed class Conductor(Movement train, Office office)
{
    // How far from a switch or from standing cars a movement stops.
    private const long Clearance = 60 * Meter;

    // A local that has picked up this much still fits in a spur.
    private const long LongestCut = 200 * Meter;

    private readonly Engineer _engineer = new(train, office);
    private readonly Dice _dice = office.Line.Dice;

    private Heading Forward => train.Heading;

    private Heading Backward => train.Heading.Opposite();

    public IEnumerable<Wait> Run()
    {
        while (true)
        {
            yield return _engineer.RunUntil(() => train.HasLeft || train.Road.WorkedBy == train);
            if (train.HasLeft)
                break;

            var road = train.Road;
            yield return Wait.On(WorkOn(road));
            road.WorkedBy = null;
        }

        office.SignOff(train);
    }

    private IEnumerable<Wait> WorkOn(Road road)
    {
        if (road.Cars is { } cars)
            return PickUp(road, cars);
        if (road.IsSiding)
            return SetOut(road);
        if (_dice.Pick(road.Spurs.Where(spur => spur.Branch.Consists.Count == 0)) is { } spur)
            return spur.Switch is HandSwitch || _dice.OneIn(4) ? SwitchSpur(spur) : ClearInSpur(road, spur);
        return BackUp(road);
    }

    private IEnumerable<Wait> SetOut(Road siding)
    {
        yield return _engineer.RunTo((siding.End(Forward) + siding.End(Backward)) / 2);
        yield return _dice.Pause(2 * Minute, 6 * Minute);

        // With cars on it the siding is no place for a meet, so no train may be counting on one here.
        yield return Wait.Until(() => train.RoadAfter(siding) is not null || office.Sheet.TryExtend(train), lookEvery: 20 * Second);
        if (siding.Other!.Trains.Exists(other => other.RoadAfter(siding.Other) is null) || office.HasCarsSetOut)
            yield break;
        siding.Cars = train.Consist.CutOff(Backward, Math.Min(LongestCut, train.Consist.Length / 2));
        office.Count(Work.SettingOut);
    }

    private IEnumerable<Wait> PickUp(Road siding, Consist cars)
    {
        yield return _engineer.RunTo(Forward.Past(cars.End(Backward), -Clearance));
        yield return _engineer.Shove(Forward, cars.End(Backward));
        train.Consist.Couple(Forward, cars);
        siding.Cars = null;
        train.HasPickedUp = true;
        yield return _dice.Pause(3 * Minute, 8 * Minute);
        office.Count(Work.PickingUp);
    }

    /// <summary>Runs partly or wholly past an intermediate signal, and backs until it is all behind that signal again.</summary>
    private IEnumerable<Wait> BackUp(Road road)
    {
        var joint = road.Last(Backward).End(Forward);
        yield return _engineer.RunTo(Forward.Past(joint, _dice.Between(30 * Meter, 2 * train.Consist.Length)));
        yield return _dice.Pause(30 * Second, 4 * Minute);
        yield return _engineer.Shove(Backward, Backward.Past(joint, train.Consist.Length + (2 * Clearance)));
        yield return _dice.Pause(Minute, 5 * Minute);
        office.Count(Work.BackingUp);
    }

    /// <summary>Leaves its cars on the main track while the engine works the spur.</summary>
    private IEnumerable<Wait> SwitchSpur(Turnout spur)
    {
        var length = train.Consist.Length;
        yield return _engineer.RunTo(Forward.Past(spur.At, -2 * Clearance));
        yield return _dice.Pause(Minute, 2 * Minute);
        var cars = train.Consist.CutOff(Backward, length / 2);
        yield return _engineer.Shove(Forward, HeadAtPoints(spur));
        yield return Wait.On(Open(spur.Switch));
        yield return EnterSpur(spur);
        yield return _dice.Pause(3 * Minute, 12 * Minute);
        yield return LeaveSpur(spur);
        yield return Wait.On(Close(spur.Switch));
        yield return _engineer.Shove(Backward, cars.End(Forward));
        train.Consist.Couple(Backward, cars);
        yield return _dice.Pause(Minute, 4 * Minute);
        office.Count(Work.SwitchingSpur);
    }

    /// <summary>Gives up the main track, and later asks for it again, to go on or to go back.</summary>
    private IEnumerable<Wait> ClearInSpur(Road road, Turnout spur)
    {
        yield return _engineer.RunTo(HeadAtPoints(spur));
        yield return Wait.On(Open(spur.Switch));
        yield return EnterSpur(spur);
        yield return Wait.On(Close(spur.Switch));
        TrainSheet.GiveUp(train);
        office.Count(Work.IntoSpur);

        yield return _dice.Pause(15 * Minute, 90 * Minute);
        if (_dice.OneIn(3))
            train.Heading = Backward;
        yield return Wait.Until(() => road.IsIdle && office.Sheet.TryStart(train, road), lookEvery: 30 * Second);
        road.WorkedBy = train;
        yield return Wait.Until(() => road.Section!.TryTurn(Forward), lookEvery: 5 * Second);
        yield return Wait.On(Open(spur.Switch));
        yield return LeaveSpur(spur);
        yield return Wait.On(Close(spur.Switch));
        office.Count(Work.OutOfSpur);
    }

    // It stops short of a facing switch. It pulls past a trailing one, to back in.
    private long HeadAtPoints(Turnout spur) =>
        Forward.Past(spur.At, spur.Facing == Forward ? -Clearance : train.Consist.Length + Clearance);

    private Wait EnterSpur(Turnout spur) => _engineer.Shove(spur.Facing, spur.Facing.Past(spur.At, train.Consist.Length + Clearance));

    private Wait LeaveSpur(Turnout spur) =>
        _engineer.Shove(spur.Facing.Opposite(), spur.Facing.Past(spur.At, -train.Consist.Length - Clearance));

    private IEnumerable<Wait> Open(Switch points)
    {
        yield return _dice.Pause(20 * Second, Minute);
        if (points is ElectricLock electric)
        {
            electric.OpenDoor();
            yield return Wait.Until(() => electric.Unlocked.IsUp, lookEvery: 7 * Second);
        }

        yield return Wait.On(ThrowByHand(points, Position.Reverse));
    }

    private IEnumerable<Wait> Close(Switch points)
    {
        yield return _dice.Pause(20 * Second, Minute);
        yield return Wait.On(ThrowByHand(points, Position.Normal));
        (points as ElectricLock)?.CloseDoor();
    }

    private IEnumerable<Wait> ThrowByHand(Switch points, Position position)
    {
        points.Throw(position, strokeTime: 5 * Second);
        yield return _dice.Pause(10 * Second, 20 * Second);
    }
}
