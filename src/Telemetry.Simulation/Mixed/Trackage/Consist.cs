using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Trackage;

/// <summary>Vehicles coupled together. They go where the switches lie, and shunt each track circuit that they stand on.</summary>
internal sealed class Consist
{
    // Both run from west to east. Each joint lies between two of the rails.
    private readonly List<Rail> _rails = [];
    private readonly List<long> _joints = [];
    private long _west;
    private long _east;

    /// <summary>Stands it on one track, between two places in either order.</summary>
    public Consist(Rail rail, long oneEnd, long otherEnd, bool shunts = true)
    {
        (_west, _east) = (Math.Min(oneEnd, otherEnd), Math.Max(oneEnd, otherEnd));
        Shunts = shunts;
        _rails.Add(rail);
        Occupy(rail);
    }

    /// <summary>Its last wheel has left these rails.</summary>
    public event Action<Rail>? Cleared;

    public IReadOnlyList<Rail> Rails => _rails;

    /// <summary>The rails that hold all of it, if one set does.</summary>
    public Rail? OnlyRail => _rails.Count == 1 ? _rails[0] : null;

    public long Length => _east - _west;

    /// <summary>It takes many seconds to pass a point, even at speed.</summary>
    public bool IsLong => Length > 500 * Meter;

    public bool Shunts { get; private set; }

    public long End(Heading end) => end == Heading.East ? _east : _west;

    public Rail RailUnder(Heading end) => end == Heading.East ? _rails[^1] : _rails[0];

    /// <summary>How far it reaches along one of its rails.</summary>
    public long EndOn(Rail rail, Heading end)
    {
        var index = _rails.IndexOf(rail);
        if (end == Heading.East)
            return index == _joints.Count ? _east : _joints[index];
        return index == 0 ? _west : _joints[index - 1];
    }

    /// <summary>A light vehicle's wheels make contact and lose it again.</summary>
    public void SetShunting(bool shunts)
    {
        if (shunts != Shunts)
            _rails.ForEach(rail => rail.Track.Shunt(shunts));
        Shunts = shunts;
    }

    /// <summary>Crosses the joint under its leading wheel, if any, and says how far it can go before either end meets one.</summary>
    public long Start(Heading heading)
    {
        var lead = End(heading);
        var (exit, next) = RailUnder(heading).Exit(lead, heading);
        if (exit == lead)
        {
            Enter(next ?? throw new InvalidOperationException("A movement ran off the end of its track."), heading);
            exit = next.Exit(lead, heading).At;
        }

        var room = heading.Distance(lead, exit);
        return _joints.Count == 0 ? room : Math.Min(room, heading.Distance(End(heading.Opposite()), RearJoint(heading)));
    }

    /// <summary>Moves no farther than <see cref="Start"/> allowed.</summary>
    public void Move(Heading heading, long distance)
    {
        // The leading end goes first, so that the check covers all the ground between.
        Lengthen(heading, distance);
        CheckForCollision(RailUnder(heading));
        Lengthen(heading.Opposite(), -distance);
        if (_joints.Count == 0 || RearJoint(heading) != End(heading.Opposite()))
            return;

        var rear = RailUnder(heading.Opposite());
        _joints.RemoveAt(heading == Heading.East ? 0 : _joints.Count - 1);
        _rails.Remove(rear);
        Vacate(rear);
        Cleared?.Invoke(rear);
    }

    /// <summary>Moves at a steady speed until the end that leads is at a place.</summary>
    public IEnumerable<Wait> Roll(Heading heading, long place, long speed)
    {
        while (heading.Distance(End(heading), place) is > 0 and var left)
        {
            var distance = Math.Min(Start(heading), left);
            yield return Wait.For(distance * Second / speed);
            Move(heading, distance);
        }
    }

    /// <summary>Uncouples so much from one end, which must be standing on one track.</summary>
    public Consist CutOff(Heading end, long length)
    {
        var cut = new Consist(RailUnder(end), End(end), end.Past(End(end), -length));
        Lengthen(end, -length);
        return cut;
    }

    /// <summary>Couples to cars that touch one end.</summary>
    public void Couple(Heading end, Consist cars)
    {
        Lengthen(end, cars.Length);
        cars.Remove();
    }

    /// <summary>Takes it off the rails.</summary>
    public void Remove()
    {
        _rails.ForEach(Vacate);
        _rails.Clear();
    }

    private void Lengthen(Heading end, long by) => (_west, _east) = end == Heading.East ? (_west, _east + by) : (_west - by, _east);

    private long RearJoint(Heading heading) => heading == Heading.East ? _joints[0] : _joints[^1];

    private void Enter(Rail rail, Heading heading)
    {
        _joints.Insert(heading == Heading.East ? _joints.Count : 0, End(heading));
        _rails.Insert(heading == Heading.East ? _rails.Count : 0, rail);
        Occupy(rail);
    }

    private void Occupy(Rail rail)
    {
        rail.Consists.Add(this);
        if (Shunts)
            rail.Track.Shunt(true);
    }

    private void Vacate(Rail rail)
    {
        rail.Consists.Remove(this);
        if (Shunts)
            rail.Track.Shunt(false);
    }

    private void CheckForCollision(Rail rail)
    {
        foreach (var other in rail.Consists)
        {
            if (other != this && ReachesEastOf(other, rail) && other.ReachesEastOf(this, rail))
                throw new InvalidOperationException($"Two movements collided on {rail.Track.Site.Id}/{rail.Track.Id}.");
        }
    }

    private bool ReachesEastOf(Consist other, Rail rail) => EndOn(rail, Heading.East) > other.EndOn(rail, Heading.West);
}
