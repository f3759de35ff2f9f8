using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.RouteRelease;

/// <summary>
/// A power switch is held while its own track is occupied and, once a route over it is accepted, while any track of that
/// route up to its own is occupied. Switches behind the train are free: sectional release.
/// </summary>
internal sealed class RouteLocking : Watch
{
    private const int NoRoute = -1;

    private readonly Route[] _routes;
    private readonly Fact[] _first;
    private readonly FollowedRoute[] _followed;
    private readonly Measurement[] _meters;
    private long _measuredHold = Times.Never;

    public RouteLocking(Plant plant, Switch points) : base(plant)
    {
        Switch = points;
        _routes = [.. plant.Layout.RoutesOver(points)];
        _first = _routes.Facts(route => plant.Occupied(route.Tracks[0]));
        _followed = Array.ConvertAll(_routes, route => plant.Trains.Map[route]);
        _meters = Array.ConvertAll([null, .. _routes], (Route? route) => plant.Meter(points.Site, route, points));
        var onTheWay = _routes.Where(route => route.Tracks[0] != points.Track).Facts(route =>
        {
            var tracks = TracksUpToSwitch(route);
            return new Passage(plant, route, tracks[..^1], tracks[^1..]).TrainPresent;
        });
        Held = plant.Circuit.Any([points.Track is { } own ? plant.Occupied(own) : !plant.Circuit.Always, .. onTheWay]);
        ListenForRise([Held, .. _first]);
    }

    public Switch Switch { get; }

    public Fact Held { get; }

    /// <summary>The route that the train holding the switch accepted.</summary>
    private int Accepted { get; set; } = NoRoute;

    private string MeasuredKey => $"release-measured {Switch.Path}";

    public override void Update()
    {
        if (Held.Rose && Now - Held.WasSince > Plant.LossOfShuntTime) Accepted = NoRoute;
        for (var route = 0; route < _routes.Length; route++)
        {
            if (_first[route].Rose && _followed[route].Invites() == Truth.True) Accepted = route;
        }
    }

    /// <summary>A hold that began in the very frame of a release may have begun after it, so it does not count.</summary>
    public Hold Observe() => new(
        Held.IsTrue && Held.Before == Truth.True,
        Held.IsFalse && Held.Was == Truth.True ? Held.Since : null,
        Held.Since,
        Accepted);

    /// <summary>Measures the first release during a hold, and the first after it.</summary>
    public void Measure(Release release, in Hold hold)
    {
        if (!(hold.IsHeld || hold.EndedAt is not null) || hold.Since == _measuredHold) return;
        _measuredHold = hold.Since;
        Plant.Measure(_meters[hold.Route + 1] with
        {
            Time = release.At,
            Kind = MeasurementKind.RouteLocking,
            Required = Switch.LossOfShuntProtection ? Plant.LossOfShuntTime : 0,
            Measured = release.At - (hold.EndedAt ?? release.At),
        });
    }

    /// <summary>Cites the switch and what held it.</summary>
    public Claim Cite(Claim claim, in Hold hold, long? through)
    {
        if (hold.Route != NoRoute)
            claim.Citing(_routes[hold.Route].Signal, Times.Never).Citing(TracksUpToSwitch(_routes[hold.Route]), through);
        if (Switch.Track is { } own) claim.Citing(own, through);
        return claim.Citing(Switch, through).Naming(Plant, TrainOver(hold));
    }

    public override void Remember(Dictionary<string, long[]> learned)
    {
        if (Accepted != NoRoute) learned[KeyOf(_routes[Accepted])] = [];
        if (_measuredHold != Times.Never && _measuredHold == Held.Since) learned[MeasuredKey] = [];
    }

    public override void Recall(IReadOnlyDictionary<string, long[]> learned)
    {
        Accepted = Array.FindIndex(_routes, route => learned.ContainsKey(KeyOf(route)));
        if (learned.ContainsKey(MeasuredKey)) _measuredHold = Held.Since;
    }

    protected override void SerializeOwn(StateSerializer state) => Accepted = state.Field(ref _measuredHold).Exchange(Accepted);

    private string KeyOf(Route route) => $"accepted {Switch.Path} {route.Signal.Path}/{route.Id}";

    /// <summary>The train on the switch or on its way to it, or else the one that has just left it.</summary>
    private Train? TrainOver(in Hold hold)
    {
        IEnumerable<Track?> tracks = [Switch.Track, .. hold.Route == NoRoute ? [] : TracksUpToSwitch(_routes[hold.Route]).Reverse()];
        var holding = tracks.OfType<Track>().Select(track => Plant.Trains.Map[track].Train).FirstOrDefault(train => train is not null);
        return holding ?? (Switch.Track is { } own ? Plant.Trains.Named(Plant.Trains.Map[own].LeftBy) : null);
    }

    /// <summary>Where the file does not place the switch in the route, only the first track is sure to lie before it.</summary>
    private Track[] TracksUpToSwitch(Route route) => [.. route.Tracks.Take(Math.Max(1, route.Tracks.ToList().IndexOf(Switch.Track!) + 1))];

    internal readonly record struct Hold(bool IsHeld, long? EndedAt, long Since, int Route);
}
