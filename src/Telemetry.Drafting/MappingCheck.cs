namespace Telemetry.Drafting;

/// <summary>Something in a territory that its logs do not bear out.</summary>
internal sealed record Mismatch(Severity Severity, string Where, string Text)
{
    public override string ToString() => $"{Severity.Word()}: {Where}: {Text}";
}

/// <summary>Holds territories against logs, to find the mistakes that leave a rule blind or crying wolf.</summary>
/// <param name="neverNamed">Whether a point is in the logs only because the territory maps it, as a code line's bit may be.</param>
/// <param name="suggest">Given a name and some others, says which was probably meant.</param>
internal sealed class MappingCheck(Observations seen, Func<Point, bool> neverNamed, Func<string, IEnumerable<string>, string?> suggest)
{
    public IEnumerable<Mismatch> Run(Railroad railroad)
    {
        var strangers = seen.Units.Where(unit => (railroad.OfRecorder(unit.Name) ?? railroad.OfLocomotive(unit.Name)) is null).ToList();
        foreach (var territory in railroad.Territories)
        {
            var mapped = territory.Conditions.SelectMany(condition => condition.Tests)
                .Select(test => test.Point).Distinct().ToLookup(point => point.Unit, point => point.Name);
            var unheard = territory.Recorders.Select(recorder => recorder.Unit).Where(unit => seen.UnitNamed(unit) is null).ToList();
            if (unheard.Count == territory.Recorders.Count && unheard.Count > 1 && strangers.Count == 0)
            {
                yield return new(Severity.Info, territory.Name, "none of its units is in these logs.");
                continue;
            }

            foreach (var unit in territory.Recorders.Select(recorder => recorder.Unit))
            {
                var where = $"{territory.Name} {unit}";
                var found = seen.UnitNamed(unit) is { } heard ? Compare(where, heard, [.. mapped[unit]])
                    : [new(Severity.Warning, where,
                        $"the unit is mapped but never seen.{Hint(unit, strangers.Select(other => other.Name))}")];
                foreach (var mismatch in found) yield return mismatch;
            }

            var polarity = new Polarity(seen, territory);
            foreach (var element in territory.Elements.Where(IsSeen))
            {
                if (polarity.Doubt(element) is not { } why) continue;
                var kind = element switch { Track => "track", Switch => "switch", Signal => "signal", _ => "device" };
                yield return new(Severity.Warning, $"{territory.Name} {element.Site.Id}", $"{kind} {element.Id} looks inverted: {why}.");
            }
        }

        foreach (var unit in seen.Units.Where(unit => railroad.OfRecorder(unit.Name) is null))
        {
            var found = railroad.OfLocomotive(unit.Name) is { } home
                ? Compare($"{home.Name} {unit.Name}", unit, [.. home.Fleet.First(entry => Takes(entry, unit.Name)).Points.Values])
                : [new(Severity.Warning, unit.Name, "the unit is seen but not mapped: no territory lists it.")];
            foreach (var mismatch in found) yield return mismatch;
        }
    }

    private static bool Takes(FleetEntry entry, string unit) =>
        entry.Units.Any(glob => System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(glob, unit, ignoreCase: false));

    private static string? Looks(string name) => PointName.Meanings(name).FirstOrDefault()?.Role switch
    {
        Role.TrackRelay or Role.TrackIndication or Role.BlockIndication => "a track",
        Role.Normal or Role.Reverse => "a switch position",
        Role.Home or Role.Proceed => "a signal",
        _ => null,
    };

    private bool IsSeen(Element element) =>
        element.Conditions.SelectMany(condition => condition.Tests).All(test => seen.Of(test.Point) is not null);

    private string Hint(string name, IEnumerable<string> others) => suggest(name, others) is { } meant ? $" The logs have {meant}." : "";

    private IEnumerable<Mismatch> Compare(string where, ObservedUnit unit, HashSet<string> mapped)
    {
        var reported = unit.Points.Values.Select(point => point.Name).Where(name => !neverNamed(new Point(unit.Name, name))).ToList();
        List<string> unmapped = [.. reported.Except(mapped).Order(StringComparer.Ordinal)];
        foreach (var name in mapped.Except(reported).Order(StringComparer.Ordinal))
            yield return new(Severity.Warning, where, $"{name} is mapped but never seen.{Hint(name, unmapped)}");
        foreach (var name in unmapped.Where(name => Looks(name) is not null))
            yield return new(Severity.Warning, where, $"{name} is seen but not mapped, and is named like {Looks(name)}.");
        var others = unmapped.FindAll(name => Looks(name) is null && !name.Equals("HEARTBEAT", StringComparison.OrdinalIgnoreCase));
        if (others.Count > 0) yield return new(Severity.Info, where, $"seen but not mapped: {string.Join(", ", others)}.");
    }
}
