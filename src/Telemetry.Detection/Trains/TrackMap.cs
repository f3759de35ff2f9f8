using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Trains;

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
        foreach (var points in plant.Territory.Switches) AddExit(points);
        foreach (var within in plant.Territory.Switches.Where(points => points.Track is not null).GroupBy(points => points.Track!))
            SwitchLegs.Assign(plant, this[within.Key], [.. within]);
        Directions = Trains.Directions.Assign(this, names);
        foreach (var route in Routes) Place(route);
    }

    public List<FollowedTrack> Tracks { get; } = [];

    public List<Joint> Joints { get; } = [];

    public List<FollowedRoute> Routes { get; } = [];

    public List<Direction> Directions { get; }

    public FollowedTrack this[Track track] => _tracks[track];

    public FollowedRoute this[Route route] => _routes[route];

    public FollowedTrack? SubjectOf(Finding finding) => Tracks.Find(track => track.Track.IsNamed(finding.Site, finding.Subject));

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

    /// <summary>Points that stand open may already shunt the track, so an exit is open until the switch is known to be closed.</summary>
    private void AddExit(Switch points)
    {
        if (points is not { Track: { } own, Exit: { } exit }) return;
        var closed = _plant.Indicates(points, exit == Position.Normal ? Position.Reverse : Position.Normal);
        this[own].Exits = [.. this[own].Exits, !closed];
    }

    /// <summary>A signal with no approach track stands at whatever leads into its first track from the rear, if anything does.</summary>
    private static void Place(FollowedRoute route)
    {
        route.Direction?.IsSignaled = true;
        if (route.Entrance is { } entrance)
        {
            entrance.Add(route);
            return;
        }

        var first = route.Tracks[0];
        first.RoutesFromNowhere = [.. first.RoutesFromNowhere, route];
        foreach (var outward in first.Joints)
        {
            var inward = outward.Back;
            if (route.Direction is { } direction && inward.Direction == direction) inward.Add(route);
        }
    }
}
