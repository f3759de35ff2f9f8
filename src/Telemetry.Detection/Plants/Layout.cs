namespace Telemetry.Detection.Plants;

/// <summary>Which routes touch what, indexed so that wiring a large territory never compares every route with every other.</summary>
internal sealed class Layout
{
    private static readonly List<Route> None = [];

    private readonly Dictionary<object, List<Route>> _touching = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Route, List<Route>> _conflicts = [];

    public Layout(Territory territory)
    {
        List<Route> routes = [.. territory.Routes];
        foreach (var route in routes)
        {
            foreach (var track in route.Tracks) Index(track, route);
            foreach (var (points, _) in route.Switches) Index(points, route);
            foreach (var (section, _) in route.Enters) Index(section, route);
            foreach (var signal in route.NamedConflicts) Index(signal, route);
        }

        HashSet<Route> seen = [];
        foreach (var route in routes)
        {
            var conflicts = _conflicts[route] = [];
            void Consider(List<Route> others)
            {
                foreach (var other in others)
                {
                    if (seen.Add(other) && route.ConflictsWith(other)) conflicts.Add(other);
                }
            }

            seen.Clear();
            foreach (var track in route.Tracks) Consider(Touching(track));
            foreach (var (section, _) in route.Enters) Consider(Touching(section));
            foreach (var signal in route.NamedConflicts) Consider(signal.Routes);
            Consider(Touching(route.Signal));
        }
    }

    public IReadOnlyList<Route> RoutesOver(Track track) => Touching(track);

    public IReadOnlyList<Route> RoutesOver(Switch points) => Touching(points);

    public IReadOnlyList<Route> RoutesInto(Section section) => Touching(section);

    public IReadOnlyList<Route> ConflictsOf(Route route) => _conflicts[route];

    /// <summary>The route's tracks within an automatic interlocking's limits: all but its approaches and the open-ended ones.</summary>
    public static Track[] InsideLimits(Route route) =>
        [.. route.Tracks.Where(track => !track.Entry && !route.Signal.Site.Signals.Exists(signal => signal.Approach.Contains(track)))];

    private List<Route> Touching(object touched) => _touching.TryGetValue(touched, out var routes) ? routes : None;

    private void Index(object touched, Route route)
    {
        if (_touching.TryGetValue(touched, out var routes)) routes.Add(route);
        else _touching[touched] = [route];
    }
}
