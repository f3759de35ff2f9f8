namespace Telemetry.Formats.Territories;

/// <summary>What can be judged with no territory file: each unit is its own site, and its tracks are known by their names.</summary>
internal static class AssumedTerritories
{
    public static Railroad Build(IEnumerable<Point> seen) =>
        new(seen.GroupBy(point => point.Unit, point => point.Name).Select(unit => Assume(unit.Key, unit)));

    public static string Describe(Railroad assumed)
    {
        List<string> tracks = [.. assumed.Territories.SelectMany(territory => territory.Tracks, (_, track) => track.Id).Distinct()];
        var found = tracks.Count == 0 ? "no point has such a name" : Words.Some(tracks);
        return "No --territory was given, so only loss of shunt and recorder gaps are judged. "
            + $"Assumed: *TR and *TPR are tracks that are clear at 1, and *TK are tracks that are occupied at 1 ({found}). "
            + "sigtel draft writes a territory from logs.";
    }

    private static Territory Assume(string unit, IEnumerable<string> points)
    {
        var territory = new Territory { Name = unit };
        var site = new Site { Id = unit, Unit = unit, Kind = SiteKind.ControlledPoint };
        territory.Sites.Add(site);
        territory.Recorders.Add(new Recorder(unit, unit));
        foreach (var name in points.Order(StringComparer.Ordinal))
        {
            bool Ends(string suffix) => name.EndsWith(suffix, StringComparison.OrdinalIgnoreCase);

            // TESTK is a test indication that happens to end like a track's.
            if (!(Ends("TR") || Ends("TPR") || (Ends("TK") && !Ends("TESTK")))) continue;
            var test = new Condition.Test(new Point(unit, name));
            site.Tracks.Add(new Track { Site = site, Id = name, Occupied = Ends("TK") ? test : new Condition.Not(test) });
            territory.Relays.Add(test.Point);
        }

        return territory;
    }
}
