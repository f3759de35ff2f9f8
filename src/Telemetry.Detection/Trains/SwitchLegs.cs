using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Trains;

/// <summary>Works out from the routes how the switches in a track must lie for a train to cross each of its joints.</summary>
internal static class SwitchLegs
{
    public static void Assign(Plant plant, FollowedTrack track, List<Switch> switches)
    {
        var routes = switches.SelectMany(plant.Layout.RoutesOver).Distinct().ToList();
        var crossing = Array.ConvertAll(track.Joints, joint => routes.FindAll(route => Crosses(route, track.Track, joint.To.Track)));

        // Unless routes take both its legs, there is no telling which end of the track a switch faces.
        bool IsTaken(Switch points, Position leg) => crossing.Any(over => over.Exists(route => Wants(route, points, leg)));
        switches.RemoveAll(points => !IsTaken(points, Position.Normal) || !IsTaken(points, Position.Reverse));
        for (var index = 0; index < crossing.Length; index++) track.Joints[index].LiesAway = LiesAway(plant, crossing[index], switches);
    }

    private static Fact[] LiesAway(Plant plant, List<Route> routes, List<Switch> switches)
    {
        List<Fact> away = [];
        foreach (var points in switches)
        {
            var normal = routes.Exists(route => Wants(route, points, Position.Normal));
            var reverse = routes.Exists(route => Wants(route, points, Position.Reverse));
            if (normal != reverse) away.Add(plant.Indicates(points, normal ? Position.Reverse : Position.Normal));
        }

        // With a crossover each way between two mains, neither is needed, but one of them is.
        var reversed = routes.ConvertAll(route => switches.FindAll(points => Wants(route, points, Position.Reverse)));
        if (reversed.Count > 1 && reversed.TrueForAll(some => some.Count > 0))
        {
            Fact Closed(List<Switch> some) => plant.Circuit.Any(some.Facts(points => plant.Indicates(points, Position.Normal)));
            away.Add(plant.Circuit.All(reversed.Facts(Closed)));
        }

        return [.. away];
    }

    private static bool Wants(Route route, Switch points, Position position) =>
        route.Switches.Any(entry => entry.Switch == points && entry.Position == position);

    /// <summary>Whether a route passes straight from one track to the other, in either order.</summary>
    private static bool Crosses(Route route, Track one, Track other)
    {
        var before = route.Signal.Approach is [var nearest, ..] ? nearest : null;
        for (var index = 0; index < route.Tracks.Count; before = route.Tracks[index++])
        {
            if ((before == one && route.Tracks[index] == other) || (before == other && route.Tracks[index] == one)) return true;
        }

        return false;
    }
}
