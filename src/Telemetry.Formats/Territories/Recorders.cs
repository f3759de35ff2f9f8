using Telemetry.Formats.YamlReading;

namespace Telemetry.Formats.Territories;

/// <summary>Collects a territory's recorders, from its sites and from the conditions that read their points.</summary>
internal sealed class Recorders(Territory territory)
{
    /// <summary>Stands in for a condition that could not be read, so that the rest of the file is still checked.</summary>
    private static readonly Condition Faulty = new Condition.All([]);

    private readonly Dictionary<string, Recorder> _byUnit = [];
    private readonly Dictionary<string, int> _lines = [];

    public IReadOnlyDictionary<string, int> Lines => _lines;

    public void Add(Site site, Fields source)
    {
        var recorder = Named(site.Unit, site, source["unit"] ?? source.Whole);
        recorder.Heartbeat = Agreed(recorder, recorder.Heartbeat, source["heartbeat"], field => field.Duration());
        recorder.SeqWraps = Agreed(recorder, recorder.SeqWraps, source["seq_wraps"], field => field.Count(least: 3));
    }

    public Condition ReadCondition(Field? field, Site site)
    {
        if (field?.Text() is not { } text) return Faulty;
        try
        {
            var condition = ConditionParser.Parse(text, field.Quoted, (unit, name) => new Point(Resolve(unit, site, field), name));
            foreach (var test in condition.Tests)
            {
                if (test.Word is null) territory.Relays.Add(test.Point);
            }

            if (condition is Condition.Test only && IsFlashingInQuotes(only, text))
            {
                field.Warn($"{TextFile.Quote(text)} is in quotes, so it is read as the name of one point. If the point flashes, "
                    + $"remove the quotes or write \"({text})\". If that is its name, write \"'{only.Point.Name}'\".");
            }

            return condition;
        }
        catch (FormatException e)
        {
            field.Fail(
                $"The condition {TextFile.Quote(text)} cannot be read: {e.Message}.",
                "Join point names with not, and, or and parentheses, and quote a name that has spaces.");
            return Faulty;
        }
    }

    /// <summary>"flashes" is no reserved word, since a file of an earlier release may have it in a name.</summary>
    private static bool IsFlashingInQuotes(Condition.Test test, string text) =>
        test.Point.Name.EndsWith(" flashes", StringComparison.OrdinalIgnoreCase) && !text.AsSpan().ContainsAny("\"'");

    private static long? Agreed(Recorder recorder, long? before, Field? field, Func<Field, long?> read)
    {
        if (field is null || read(field) is not { } value) return before;
        if (before is not null && before != value)
            field.Fail($"Unit {recorder.Unit} has another '{field.Name}' at another site.", "Give it once, or the same at each site.");
        return value;
    }

    /// <summary>What stands before the slash is a unit, or else a site whose unit has another name.</summary>
    private string Resolve(string? unit, Site site, Field field) =>
        unit is null ? site.Unit
        : _byUnit.ContainsKey(unit) ? unit
        : territory.Sites.Find(other => other.Id == unit)?.Unit ?? Named(unit, site, field).Unit;

    private Recorder Named(string unit, Site site, Field source)
    {
        if (_byUnit.TryGetValue(unit, out var recorder)) return recorder;
        territory.Recorders.Add(_byUnit[unit] = new Recorder(unit, site.Id));
        _lines[unit] = source.Line;
        return _byUnit[unit];
    }
}
