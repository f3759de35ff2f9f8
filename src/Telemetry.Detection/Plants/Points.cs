using Telemetry.Detection.Logic;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Plants;

/// <summary>The points that a territory's conditions read.</summary>
internal sealed class Points(Circuit circuit, NameTable names, IReadOnlyDictionary<string, Unit> units)
{
    private readonly Dictionary<Point, RecordedPoint> _byName = [];
    private readonly List<RecordedPoint> _all = [];

    public IReadOnlyList<RecordedPoint> All => _all;

    /// <summary>Points that never reported although their unit did, which is how a misspelled name shows.</summary>
    public IEnumerable<Point> NeverReported =>
        _all.Where(point => !point.WasReported && point.Unit.Last.Time != Times.Never).Select(point => point.Point);

    /// <summary>Adds the point if it is new, which it may be only while the circuit is being wired.</summary>
    public RecordedPoint Named(Point name)
    {
        if (_byName.TryGetValue(name, out var point)) return point;
        _all.Add(_byName[name] = point = new RecordedPoint(name, _all.Count, units[name.Unit], circuit, names));
        point.Unit.Points.Add(point);
        return point;
    }

    public IEnumerable<RecordedPoint> Of(Element element) =>
        element.Conditions.SelectMany(condition => condition.Tests).Select(test => _byName[test.Point]);

    public Fact Wire(Condition.Test test) => test.Word is null ? Named(test.Point).Relay : Named(test.Point).Reads(test.Word);

    public void Serialize(StateSerializer state)
    {
        foreach (var point in _all) point.Serialize(state);
    }

    public static List<Evidence> Evidence(IEnumerable<RecordedPoint> points, long from)
    {
        List<Evidence> evidence = [];
        foreach (var point in points.Distinct()) point.Testify(from, evidence);
        return evidence;
    }

    public Evidence Evidence(in Event heard) => Model.Findings.Evidence.Of(heard, names);

    public bool Reads(Value value, string word) => value.Reads(word, names);
}
