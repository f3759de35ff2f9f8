namespace Telemetry.Reports.Replay;

/// <summary>What a replay takes in: a site, what its signals govern, and whatever its findings' evidence names.</summary>
internal sealed class Scene
{
    public Scene(Territory? territory, string site, IReadOnlyList<Finding> findings)
    {
        (Territory, SiteId, Site) = (territory, site, territory?.Sites.Find(candidate => candidate.Id == site));
        Cited = [.. findings.SelectMany(finding => finding.Evidence, (_, item) => new Point(item.Unit, item.Point))];
        Subjects = [.. findings.Select(finding => FindingCorrelation.SubjectOf(finding, territory)).OfType<Element>().Distinct()];
        List<Element> all = [.. territory?.Elements ?? []];
        Involved = [.. Subjects.Union(all.Where(element => PointsOf(element).Any(Cited.Contains)))];

        List<Element> core = [.. Involved.Union(all.Where(element => element.Site == Site))];
        HashSet<Track> tracks =
        [
            .. core.SelectMany(element => FindingCorrelation.TracksOf(element, territory)),
            .. core.OfType<Signal>().SelectMany(signal => signal.Approach),
        ];
        tracks.UnionWith([.. tracks.SelectMany(track => track.Neighbors)]);
        var shown = territory?.Routes.Where(route => route.Tracks.All(tracks.Contains)).ToList() ?? [];
        Elements =
        [
            .. all.Where(element => core.Contains(element) || element switch
            {
                Track track => tracks.Contains(track),
                Switch points => points.Track is { } track && tracks.Contains(track),
                Signal signal => signal.Routes.Exists(route => tracks.Contains(route.Tracks[0]))
                    && signal.Approach.Take(1).All(tracks.Contains),
                _ => shown.Exists(route => route.Devices.Contains(element)),
            }),
        ];
        var sites = Elements.Select(element => element.Site).Prepend(Site).OfType<Site>().Distinct();
        Modes = [.. sites.SelectMany(Mode.At).Where(mode => mode.Element is null || Elements.Contains(mode.Element))];
    }

    public Territory? Territory { get; }

    public string SiteId { get; }

    /// <summary>Null for a locomotive, or a recorder that no territory lists.</summary>
    public Site? Site { get; }

    /// <summary>In the territory's order.</summary>
    public IReadOnlyList<Element> Elements { get; }

    /// <summary>Those of its elements, and the power of their sites.</summary>
    public IReadOnlyList<Mode> Modes { get; }

    public IReadOnlyList<Element> Subjects { get; }

    /// <summary>The findings' subjects, then the other elements in their evidence.</summary>
    public IReadOnlyList<Element> Involved { get; }

    public HashSet<Point> Cited { get; }

    /// <summary>The site's own recorder, or else the unit that stands in for a site.</summary>
    public string Unit => Site?.Unit ?? SiteId;

    public HashSet<string> Units => [Unit, .. Points.Concat(Cited).Select(point => point.Unit)];

    /// <summary>Every point that its elements and modes read.</summary>
    public IEnumerable<Point> Points =>
        Elements.SelectMany(PointsOf).Union(Elements.OfType<Signal>().Where(signal => signal.ApproachLit).Select(LightingOf)
            .Concat(Modes.Select(mode => mode.When)).SelectMany(condition => condition.Tests, (_, test) => test.Point));

    /// <summary>What tells that an approach-lit signal is burning: a train on its approach, or a lamp that is proved.</summary>
    public static Condition LightingOf(Signal signal) =>
        new Condition.Any([.. signal.Approach.Take(1).Select(track => track.Occupied).Append(signal.Lit).OfType<Condition>()]);

    public static IEnumerable<Point> PointsOf(Element element) =>
        element.Conditions.SelectMany(condition => condition.Tests, (_, test) => test.Point).Distinct();

    public static string KindOf(Element element) => element switch
    {
        Track => "track",
        Switch => "switch",
        Signal => "signal",
        _ => ((Device)element).Kind.Word(),
    };

    /// <summary>A switch and a signal of one site may share an id.</summary>
    public static string KeyOf(Element element) => $"{KindOf(element)}:{element.Site.Id}/{element.Id}";

    public string NameOf(Element element) => element.Site == Site ? element.Id : $"{element.Site.Id}/{element.Id}";

    public string NameOf(Mode mode) => mode.Element is { } element ? $"{KindOf(element)} {NameOf(element)}" : $"power at {mode.Site.Id}";

    public string NameOf(Point point) => point.Unit == Unit ? point.Name : $"{point.Unit}/{point.Name}";
}
