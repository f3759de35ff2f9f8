namespace Telemetry.Detection;

/// <summary>How a territory's tracks join, worked out once from its routes.</summary>
internal sealed class TrackMap
{
    private readonly Plant _plant;
    private readonly Dictionary<Track, FollowedTrack> _tracks = [];
    private readonly Dictionary<Route, FollowedRoute> _routes = [];

    public TrackMap(Plant plant, TrainFollower follower, NameTable names)
    {
        _plant = plant;
        foreach (var track in plant.Territory.Tracks) Tracks.Add(_tracks[track] = new(plant, follower, track, Tracks.Count, names));
        foreach (var track in Tracks) track.Joints = new Joint[track.Track.Neighbors.Count];
        foreach (var track in Tracks) Adjoin(track);
        foreach (var route in plant.Territory.Routes) Add(route);
        foreach (var points in plant.Territory.Switches) Add(points);
        Directions = Detection.Directions.Assign(this, names);
        foreach (var route in Routes) Place(route);
    }

    public List<FollowedTrack> Tracks { get; } = [];

    public List<Joint> Joints { get; } = [];

    public List<FollowedRoute> Routes { get; } = [];

    public List<Direction> Directions { get; }

    public FollowedTrack this[Track track] => _tracks[track];

    public FollowedRoute this[Route route] => _routes[route];

    private static Position Other(Position position) => position == Position.Normal ? Position.Reverse : Position.Normal;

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

    private void Adjoin(FollowedTrack track)
    {
        for (var index = 0; index < track.Joints.Length; index++)
        {
            var neighbor = this[track.Track.Neighbors[index]];
            if (neighbor.Number < track.Number) continue;
            Joint there = new(Joints.Count, track, neighbor), back = new(Joints.Count + 1, neighbor, track);
            (there.Back, back.Back) = (back, there);
            track.Joints[index] = there;
            neighbor.Joints[neighbor.Track.Neighbors.IndexOf(track.Track)] = back;
            Joints.AddRange(there, back);
        }
    }

    private void Add(Route route)
    {
        FollowedTrack[] tracks = [.. route.Tracks.Select(track => this[track])];
        var followed = _routes[route] = new FollowedRoute(Routes.Count, route, _plant.Proceed(route), tracks);
        Routes.Add(followed);
        followed.Entrance = route.Signal.Approach is [var nearest, ..] ? this[nearest].JointTo(tracks[0]) : null;
        followed.Entrance?.IsOnRoute = true;
        for (var index = 1; index < tracks.Length; index++) tracks[index - 1].JointTo(tracks[index])?.IsOnRoute = true;
        if (route.Exit) tracks[^1].Exits = [.. tracks[^1].Exits, _plant.Lined(route)];
    }

    /// <summary>
    /// A joint lies beyond one leg of a switch if routes cross it with the switch that way only, and some route takes the other leg.
    /// Without such a route there is no telling which end of the track the points face.
    /// </summary>
    private void Add(Switch points)
    {
        if (points.Track is null) return;
        var track = this[points.Track];

        // Points that stand open may already shunt the track, so an exit counts as open until the switch is known to be closed.
        if (points.Exit is { } exit) track.Exits = [.. track.Exits, !_plant.Indicates(points, Other(exit))];

        var used = new (bool Normal, bool Reverse)[track.Joints.Length];
        var (anyNormal, anyReverse) = (false, false);
        foreach (var route in _plant.Layout.RoutesOver(points))
        {
            var normal = route.Switches.First(entry => entry.Switch == points).Position == Position.Normal;
            for (var index = 0; index < used.Length; index++)
            {
                if (!Crosses(route, track.Track, track.Joints[index].To.Track)) continue;
                if (normal) used[index].Normal = anyNormal = true;
                else used[index].Reverse = anyReverse = true;
            }
        }

        for (var index = 0; anyNormal && anyReverse && index < used.Length; index++)
        {
            if (used[index].Normal == used[index].Reverse) continue;
            var joint = track.Joints[index];
            joint.LiesAway = [.. joint.LiesAway, _plant.Indicates(points, used[index].Normal ? Position.Reverse : Position.Normal)];
        }
    }

    /// <summary>A signal with no approach track stands at whatever leads into its first track from the rear, if anything does.</summary>
    private static void Place(FollowedRoute route)
    {
        if (route.Entrance is { } entrance)
        {
            entrance.Routes = [.. entrance.Routes, route];
            return;
        }

        var first = route.Tracks[0];
        first.RoutesFromNowhere = [.. first.RoutesFromNowhere, route];
        foreach (var outward in first.Joints)
        {
            var inward = outward.Back;
            if (route.Direction is { } direction && inward.Direction == direction) inward.Routes = [.. inward.Routes, route];
        }
    }
}
