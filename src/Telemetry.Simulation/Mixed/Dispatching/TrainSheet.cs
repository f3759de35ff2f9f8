using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Dispatching;

/// <summary>
/// Gives out roads. It is what prevents deadlock: a train is given every road up to a place where it can wait, with a block to
/// itself and the road beside it left for opposing trains. Trains enter a road in the order in which they were given it.
/// </summary>
internal sealed class TrainSheet(Dice dice, Action<Work> count)
{
    /// <summary>Takes back every road that a train has.</summary>
    public static void GiveUp(Movement train)
    {
        foreach (var road in train.Authority)
        {
            road.Trains.Remove(train);
            if (road.WorkedBy == train)
                road.WorkedBy = null;
        }

        train.Authority.Clear();
    }

    public static void ReportClear(Movement train, Rail rail)
    {
        if (rail.Road is { } road && rail == road.Last(train.Heading) && train.HasPassed(road))
        {
            road.Trains.Remove(train);
            train.Authority.Remove(road);
        }
    }

    /// <summary>A train that took a signal for one road is running onto the idle one beside it.</summary>
    public static void ReportAstray(Movement train, Road actual)
    {
        train.Road.Trains.Remove(train);
        actual.Trains.Add(train);
        train.Authority[train.Authority.IndexOf(train.Road)] = actual;
        train.Road = actual;
    }

    /// <summary>Starts a train on an idle road, from off the line or from a spur.</summary>
    public bool TryStart(Movement train, Road road)
    {
        if (!TryGive(train, road, isStart: true))
            return false;
        train.Road = road;
        return true;
    }

    /// <summary>Gives a train the roads as far as the next place where it can wait.</summary>
    public bool TryExtend(Movement train)
    {
        var last = train.Authority[^1];
        return last.Trains.Find(other => other.Authority[^1] == last) == train
            && StretchAfter(last, train) is { } next
            && TryGive(train, Choose(next, train), isStart: false);
    }

    public void ReportEntered(Movement train)
    {
        var from = train.Road;
        var to = train.Road = train.RoadAfter(from) ?? throw new InvalidOperationException("A train ran past the end of its authority.");
        if (from.Stretch.Kind == StretchKind.Double && to.Stretch.Kind == StretchKind.Double && from.Name != to.Name)
            count(Work.CrossingOver);
        if (to.Stretch.Kind == StretchKind.Siding && to.Other!.Trains.Exists(other => IsWaitingToMeet(other, train, to.Other)))
            count(Work.Meet);
    }

    private static bool IsWaitingToMeet(Movement other, Movement train, Road road) => other.Heading != train.Heading && other.Road == road;

    private static Stretch? StretchAfter(Road road, Movement train) =>
        (train.IsYardBound ? road.Stretch.Yard[train.Heading] : null) ?? road.Stretch.Beyond[train.Heading];

    private static bool IsPlaceToWait(Road road, Heading heading) =>
        road is { Cars: null, Other: { Cars: null } other } && !other.Trains.Exists(train => train.Heading == heading);

    private static bool IsOpenTo(Road road, Heading heading) =>
        road is { IsOutOfService: false, WorkedBy: null, Cars: null } && road.Trains.TrueForAll(train => train.Heading == heading);

    private bool TryGive(Movement train, Road? first, bool isStart)
    {
        if (RoadsToNextWait(train, first) is not { } roads)
            return false;

        foreach (var road in roads)
        {
            if (!(isStart && road == first) && HasWorkOn(road, train))
                road.WorkedBy = train;
            road.Trains.Add(train);
            train.Authority.Add(road);
        }

        return true;
    }

    private List<Road>? RoadsToNextWait(Movement train, Road? road)
    {
        List<Road> roads = [];
        while (road is not null)
        {
            roads.Add(road);
            if (StretchAfter(road, train) is not { } next)
                return roads;

            var waiting = road.Trains.Count(other => other.Authority[^1] == road);
            if (IsPlaceToWait(road, train.Heading))
                return waiting < road.Rails.Count ? roads : null;
            road = waiting == 0 ? Choose(next, train) : null;
        }

        return null;
    }

    private Road? Choose(Stretch stretch, Movement train)
    {
        var isLocal = train.Makeup.IsLocal;
        if (isLocal && !train.HasPickedUp && stretch.Roads.Find(road => road is { Cars: not null, Trains: [] }) is { } withCars)
            return withCars;

        var open = stretch.Roads.FindAll(road => IsOpenTo(road, train.Heading));
        if (open.Count < 2)
            return open.FirstOrDefault();
        if (open.Find(road => road.Trains.Count > 0) is { } followed)
            return followed;

        // Trains mostly keep to the main track, and on double track to the right.
        var usual = stretch.Kind == StretchKind.Double && train.Heading == Heading.East ? open[1] : open[0];
        return dice.OneIn(isLocal ? 2 : 7) ? usual.Other : usual;
    }

    private bool HasWorkOn(Road road, Movement train)
    {
        if (!train.Makeup.IsLocal || road.Trains.Count > 0 || road.Stretch.IsBoundary)
            return false;
        if (road.Cars is not null)
            return true;
        return road.Spurs.Count > 0 || road.IsSiding ? dice.Toss() : road.Rails.Count > 1 && dice.OneIn(4);
    }
}
