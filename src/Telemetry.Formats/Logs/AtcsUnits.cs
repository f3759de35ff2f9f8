using System.Text;
using Telemetry.Formats.Events;

namespace Telemetry.Formats.Logs;

/// <summary>
/// Turns code-line frames into events. A frame names only the bits that are 1, so the logs are surveyed first for every name
/// that a unit ever uses; each frame then reports all of those, and all that the territory maps.
/// </summary>
internal sealed class AtcsUnits(Railroad railroad)
{
    private const int SeqValues = 128;

    private readonly Dictionary<string, SortedSet<string>> _points = [];
    private readonly Dictionary<string, string> _names = [];
    private readonly HashSet<Point> _named = [];

    public bool Has(string unit) => _points.ContainsKey(unit);

    /// <summary>What the frames call the place.</summary>
    public string? NameOf(string unit) => _names.GetValueOrDefault(unit);

    /// <summary>The point is reported as 0 only because the territory maps it: no frame names it.</summary>
    public bool NeverNames(Point point) => Has(point.Unit) && !_named.Contains(point);

    public string? Survey(AtcsFrame frame)
    {
        var unit = UnitOf(frame);
        if (!_points.TryGetValue(unit, out var points))
        {
            var mapped = (railroad.OfRecorder(unit)?.Relays ?? []).Where(point => point.Unit == unit).Select(point => point.Name);
            _points[unit] = points = new SortedSet<string>(mapped, StringComparer.Ordinal);
        }

        if (frame.Name is { Length: > 0 } place && NameTable.Flaw(Encoding.UTF8.GetBytes(place)) is null) _names.TryAdd(unit, place);
        _named.UnionWith(frame.Ones.Select(name => new Point(unit, name)));
        points.UnionWith(frame.Ones.Where(name => NameTable.Flaw(Encoding.UTF8.GetBytes(name)) is null));
        return null;
    }

    /// <summary>A code line's counter runs from 0 to 127, whether or not the territory says so.</summary>
    public void ApplySeqWraps(Railroad to)
    {
        foreach (var recorder in to.Territories.SelectMany(territory => territory.Recorders))
        {
            if (Has(recorder.Unit)) recorder.SeqWraps ??= SeqValues;
        }
    }

    public string? Report(AtcsFrame frame, EventIntake intake)
    {
        var unit = UnitOf(frame);
        var points = _points.GetValueOrDefault(unit) ?? [];
        if (frame.Ones.FirstOrDefault(name => !points.Contains(name)) is { } odd)
            return $"the mnemonic {TextFile.Quote(odd)} cannot be a point's name";

        var fields = new EventFields
        {
            Time = Encoding.UTF8.GetBytes(frame.Time),
            Unit = Encoding.UTF8.GetBytes(unit),
            Seq = Encoding.UTF8.GetBytes(frame.Seq),
        };
        foreach (var point in points)
        {
            fields.Point = Encoding.UTF8.GetBytes(point);
            fields.Value = frame.Ones.Contains(point) ? "1"u8 : "0"u8;
            if (intake.Add(fields) is { } reason) return reason;
        }

        return null;
    }

    /// <summary>The address, unless the territory knows the unit only by its name.</summary>
    private string UnitOf(AtcsFrame frame) =>
        railroad.OfRecorder(frame.Address) is null && frame.Name is { } name && railroad.OfRecorder(name) is not null
            ? name
            : frame.Address;
}
