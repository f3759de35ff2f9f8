namespace Telemetry.Detection;

/// <summary>
/// A power switch is held while its own track is occupied and, once a route over it is accepted, while any track of that
/// route up to its own is occupied. Switches behind the train are free: sectional release.
/// </summary>
internal sealed class RouteLocking : Watch
{
    private const int NoRoute = -1;

    private readonly Route[] _routes;
    private readonly (Fact First, Fact Proceed)[] _entrances;
    private readonly Measurement[] _meters;
    private long _measuredHold = Times.Never;

    public RouteLocking(Plant plant, Switch points) : base(plant)
    {
        Switch = points;
        _routes = [.. plant.Layout.RoutesOver(points)];
        _entrances = [.. _routes.Select(route => (plant.Occupied(route.Tracks[0]), plant.Proceed(route)))];
        _meters = [plant.Meter(points.Site, null, points), .. _routes.Select(route => plant.Meter(points.Site, route, points))];
        Held = plant.Circuit.Any([
            points.Track is { } own ? plant.Occupied(own) : !plant.Circuit.Always,
            .. _routes.Where(route => route.Tracks[0] != points.Track).Select(route => (route, tracks: TracksUpToSwitch(route)))
                .Select(entry => new Passage(plant, entry.route, entry.tracks[..^1], entry.tracks[^1..]).TrainPresent),
        ]);
        Listen([Held, .. _entrances.Select(entrance => entrance.First)]);
    }

    public Switch Switch { get; }

    public Fact Held { get; }

    /// <summary>The route that the train holding the switch accepted.</summary>
    private int Accepted { get; set; } = NoRoute;

    public override void Update()
    {
        if (Held.Rose && Now - Held.WasSince > Plant.LossOfShuntTime) Accepted = NoRoute;
        for (var route = 0; route < _routes.Length; route++)
        {
            var (first, proceed) = _entrances[route];
            if (first.Rose && proceed.AtAnyTimeSince(Now - _routes[route].Signal.Site.Timing.Settle) == Truth.True) Accepted = route;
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
        return (Switch.Track is { } own ? claim.Citing(own, through) : claim).Citing(Switch, through);
    }

    protected override void KeepOwn(Keeper keeper) => Accepted = keeper.Field(ref _measuredHold).Kept(Accepted);

    /// <summary>Where the file does not place the switch in the route, only the first track is sure to lie before it.</summary>
    private Track[] TracksUpToSwitch(Route route) => [.. route.Tracks.Take(Math.Max(1, route.Tracks.ToList().IndexOf(Switch.Track!) + 1))];

    internal readonly record struct Hold(bool IsHeld, long? EndedAt, long Since, int Route);
}
