using Telemetry.Simulation.Mixed.Dispatching;
using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Crews;

/// <summary>Brings trains onto the line at its ends and from its yard, often one close behind another.</summary>
internal sealed class Lineup(Office office, int mostTrains)
{
    private const long EntrySpeed = 13 * Meter;

    private readonly MixedLine _line = office.Line;
    private readonly Dice _dice = office.Line.Dice;

    public IEnumerable<Wait> Run()
    {
        var heading = _dice.EastOrWest();
        while (true)
        {
            yield return Wait.Until(() => office.Trains.Count(train => train.Authority.Count > 0) < mostTrains, lookEvery: 30 * Second);
            var isAdmitted = TryAdmit(heading);
            if (isAdmitted ? _dice.Toss() : !_dice.OneIn(20))
                continue;

            heading = _dice.OneIn(4) ? heading : heading.Opposite();
            yield return _dice.Pause(Minute, 20 * Minute);
        }
    }

    /// <summary>Now and then a train stops where it is, as for a hot box or a parted hose, and those behind close up.</summary>
    public IEnumerable<Wait> DelayTrains()
    {
        while (true)
        {
            yield return _dice.Pause(Hour, 4 * Hour);
            if (!office.IsFaultUnderWay)
                _dice.Pick(office.Trains)?.HeldUntil = _line.Clock.Now + _dice.Between(3 * Minute, 15 * Minute);
        }
    }

    private bool TryAdmit(Heading heading)
    {
        var fromYard = _line.Yard?.HomeSignal(heading) is not null && _dice.OneIn(6);
        var road = fromYard ? _line.Yard! : Entrance(heading);
        if (!road.IsIdle)
            return false;

        var train = new Movement(Makeup.Draw(_dice), heading, _line.Clock.Now) { IsYardBound = _dice.OneIn(5) };
        if (!office.Sheet.TryStart(train, road))
            return false;

        var rail = fromYard ? road.Rails[0] : road.Rails[0].Beyond[heading.Opposite()]!;
        var head = heading.Past(rail.End(heading), -200 * Meter);
        train.Consist = new Consist(rail, head, heading.Past(head, -train.Makeup.Length));
        train.Consist.Cleared += cleared => TrainSheet.ReportClear(train, cleared);
        train.Speed = fromYard ? 0 : EntrySpeed;
        if (fromYard)
            office.Count(Work.OutOfYard);
        office.Trains.Add(train);
        _line.Clock.Play(new Conductor(train, office).Run());
        return true;
    }

    // On double track they come in on the right.
    private Road Entrance(Heading heading) => heading == Heading.East ? _line.Stretches[0].Roads[^1] : _line.Stretches[^1].Roads[0];
}
