namespace Telemetry.Reports;

/// <summary>Tells which findings share a cause: those on the same or neighboring elements, close in time.</summary>
internal static class FindingCorrelation
{
    /// <summary>A finding that never ends, as at the end of a log, must not gather in all that follows it.</summary>
    private const long LongestOpen = Times.Day;

    /// <summary>The track, switch or signal that a finding is about. Null for a unit, or if the territory no longer has it.</summary>
    public static Element? SubjectOf(Finding finding, Territory? territory) => SiteOf(finding, territory) is { } site
        ? finding.Rule.SubjectsAt(site).FirstOrDefault(element => element.Id == finding.Subject)
        : null;

    /// <summary>Parts one territory's findings into families, each in order of start.</summary>
    /// <param name="within">How long after one finding ends the next may start.</param>
    /// <param name="repeats">Also joins the findings of one rule on one element, however far apart.</param>
    public static List<List<T>> Group<T>(IEnumerable<T> items, Func<T, Finding> findingOf, Territory? territory, long within, bool repeats)
    {
        List<T> inOrder = [.. items.OrderBy(findingOf, Comparer<Finding>.Create(Finding.Compare))];
        int[] parents = [.. Enumerable.Range(0, inOrder.Count)];
        int Root(int at)
        {
            while (parents[at] != at) at = parents[at] = parents[parents[at]];
            return at;
        }

        Dictionary<(string, string, string), (object[] Own, object[] Near)> places = [];
        Dictionary<object, (int By, long Until)> marks = [];
        for (var at = 0; at < inOrder.Count; at++)
        {
            var finding = findingOf(inOrder[at]);
            var key = (finding.Site, finding.Subject, finding.Rule.Subject);
            if (!places.TryGetValue(key, out var place)) places[key] = place = PlaceOf(finding, territory, key);
            void Join(object spot)
            {
                if (marks.TryGetValue(spot, out var mark) && finding.Start <= mark.Until) parents[Root(at)] = Root(mark.By);
            }

            var repeat = (finding.Site, finding.Subject, finding.Rule);
            Array.ForEach(place.Near, Join);
            Join(repeat);
            if (repeats) marks[repeat] = (at, long.MaxValue);
            var until = (finding.End ?? finding.Start + LongestOpen) + within;
            foreach (var spot in place.Own) marks[spot] = (at, Math.Max(until, marks.GetValueOrDefault(spot).Until));
        }

        return [.. Enumerable.Range(0, inOrder.Count).GroupBy(Root, at => inOrder[at], (_, family) => family.ToList())];
    }

    /// <summary>The findings of each rule on each element, in the order given.</summary>
    public static IEnumerable<List<Finding>> Repeats(IEnumerable<Finding> findings) =>
        findings.GroupBy(finding => finding.Key with { Start = 0 }, (_, alike) => alike.ToList());

    /// <summary>The tracks that an element is or lies in. A signal's are those that it governs, and those that cross them.</summary>
    public static IEnumerable<Track> TracksOf(Element? element, Territory? territory) => element switch
    {
        Track track => [track],
        Switch { Track: { } track } => [track],
        Switch points => territory!.Routes.Where(route => route.RunsOver(points)).SelectMany(route => route.Tracks),
        Signal signal => territory!.Routes
            .Where(route => route.Signal == signal || route.NamedConflicts.Contains(signal)
                || signal.Routes.Exists(own => own.NamedConflicts.Contains(route.Signal)))
            .SelectMany(route => route.Tracks),
        _ => [],
    };

    private static Site? SiteOf(Finding finding, Territory? territory) => territory?.Sites.Find(site => site.Id == finding.Site);

    private static (object[] Own, object[] Near) PlaceOf(Finding finding, Territory? territory, object identity)
    {
        // With no layout to go by, a site's elements are all taken to be neighbors.
        if (territory is null) return ([finding.Site], [finding.Site]);
        var tracks = finding.Rule.IsOfWholeSite
            ? SiteOf(finding, territory)?.Tracks ?? []
            : [.. TracksOf(SubjectOf(finding, territory), territory).Distinct()];
        return ([identity, .. tracks], [identity, .. tracks.Union(tracks.SelectMany(track => track.Neighbors))]);
    }
}
