namespace Telemetry.Formats.Logs;

/// <summary>Matches a file's units and points to the territory's where only their letter case differs.</summary>
internal sealed class Spellings(Railroad railroad)
{
    /// <summary>The units of measure that the rules work in. A column in any other must not pass for the mapped one.</summary>
    private static readonly string[] Measures = ["(mph)", "[mph]", "(V)", "[V]", "(volts)", "[volts]"];

    private readonly ILookup<string, string> _units = railroad.Territories.SelectMany(territory => territory.Recorders)
        .ToLookup(recorder => recorder.Unit, recorder => recorder.Unit, StringComparer.OrdinalIgnoreCase);

    private readonly Dictionary<Territory, ILookup<string, string>> _points = [];

    /// <summary>A name is left alone if the file also has the territory's spelling of it, as they may be two points.</summary>
    public Dictionary<Point, Point> For(IReadOnlySet<Point> seen)
    {
        var units = seen.Select(point => point.Unit).ToHashSet();
        Dictionary<Point, Point> spellings = [];
        foreach (var points in seen.GroupBy(point => point.Unit))
        {
            var unit = UnitLike(points.Key) is { } listed && !units.Contains(listed) ? listed : points.Key;
            var mapped = PointsOf(unit);
            var renamed = points.ToLookup(point =>
                Only(mapped[WithoutMeasure(point.Name)], point.Name) is { } name && !seen.Contains(point with { Name = name })
                    ? name
                    : point.Name);
            foreach (var same in renamed)
            {
                foreach (var point in same)
                {
                    var spelling = new Point(unit, same.Count() > 1 ? point.Name : same.Key);
                    if (spelling != point) spellings[point] = spelling;
                }
            }
        }

        return spellings;
    }

    private static string WithoutMeasure(string name) =>
        Array.Find(Measures, measure => name.EndsWith(measure, StringComparison.OrdinalIgnoreCase)) is { } found
            ? name[..^found.Length].TrimEnd()
            : name;

    private static string? Only(IEnumerable<string> alike, string name) =>
        alike.Distinct().ToList() is [var only] && only != name ? only : null;

    private string? UnitLike(string unit) => _units.Contains(unit) ? Only(_units[unit], unit)
        : railroad.OfLocomotive(unit) is null && railroad.OfLocomotive(unit.ToUpperInvariant()) is not null ? unit.ToUpperInvariant()
        : null;

    private ILookup<string, string> PointsOf(string unit)
    {
        if (railroad.OfRecorder(unit) is not { } territory)
            return Alike(railroad.OfLocomotive(unit)?.Fleet.SelectMany(entry => entry.Points.Values) ?? []);
        if (!_points.TryGetValue(territory, out var byUnit))
        {
            _points[territory] = byUnit = territory.Conditions.SelectMany(when => when.Tests)
                .ToLookup(test => test.Point.Unit, test => test.Point.Name);
        }

        return Alike(byUnit[unit]);
    }

    private static ILookup<string, string> Alike(IEnumerable<string> names) =>
        names.ToLookup(name => name, StringComparer.OrdinalIgnoreCase);
}
