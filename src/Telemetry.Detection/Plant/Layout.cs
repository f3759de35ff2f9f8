namespace Telemetry.Detection;

/// <summary>Which routes touch what, indexed so that wiring a large territory never compares every route with every other.</summary>
internal sealed class Layout
{
    private readonly ILookup<Track, Route> _overTrack;
    private readonly ILookup<Switch, Route> _overSwitch;
    private readonly ILookup<Section, Route> _intoSection;
    private readonly Dictionary<Route, Route[]> _conflicts;

    public Layout(Territory territory)
    {
        List<Route> routes = [.. territory.Routes];
        _overTrack = Index(routes, route => route.Tracks);
        _overSwitch = Index(routes, route => route.Switches.Select(entry => entry.Switch));
        _intoSection = Index(routes, route => route.Enters.Select(entry => entry.Section));
        var naming = Index(routes, route => route.NamedConflicts);
        _conflicts = routes.ToDictionary(route => route, route => route.Tracks.SelectMany(RoutesOver)
            .Concat(route.Enters.SelectMany(entry => RoutesInto(entry.Section)))
            .Concat(route.NamedConflicts.SelectMany(signal => signal.Routes))
            .Concat(naming[route.Signal])
            .Distinct().Where(route.ConflictsWith).ToArray());
    }

    public IEnumerable<Route> RoutesOver(Track track) => _overTrack[track];

    public IEnumerable<Route> RoutesOver(Switch points) => _overSwitch[points];

    public IEnumerable<Route> RoutesInto(Section section) => _intoSection[section];

    public IReadOnlyList<Route> ConflictsOf(Route route) => _conflicts[route];

    /// <summary>The route's tracks within an automatic interlocking's limits: all but its approaches and the open-ended ones.</summary>
    public static Track[] InsideLimits(Route route) =>
        [.. route.Tracks.Where(track => !track.Entry && !route.Signal.Site.Signals.Exists(signal => signal.Approach.Contains(track)))];

    private static ILookup<T, Route> Index<T>(List<Route> routes, Func<Route, IEnumerable<T>> keys) =>
        routes.SelectMany(keys, (route, key) => (route, key)).ToLookup(pair => pair.key, pair => pair.route);
}
