namespace Telemetry.Formats.Scenarios;

/// <summary>Sets a territory's points so that an element takes a state, as a scenario asks with 1T=occupied or 2E=clear.</summary>
internal sealed class Panel
{
    /// <summary>Stands for the pulses of a point that flashes. No recorder can report it.</summary>
    public const string Pulsing = "";

    /// <summary>Every setting of an element's points is tried.</summary>
    private const int MostSettings = 1 << 16;

    private readonly Dictionary<Point, string> _values = [];

    public string this[Point point]
    {
        set => _values[point] = value;
    }

    public IEnumerable<KeyValuePair<Point, string>> All => _values;

    /// <summary>The words for each state of an element, and what makes it so. The first of each kind is how it rests.</summary>
    public static Dictionary<string, Condition> StatesOf(Element element)
    {
        Dictionary<string, Condition> states = new(StringComparer.OrdinalIgnoreCase);
        void Both(string resting, string other, Condition whenOther) =>
            (states[resting], states[other]) = (new Condition.Not(whenOther), whenOther);

        if (element is Track track) Both("clear", "occupied", track.Occupied);
        if (element is Device device) Both("safe", "unsafe", new Condition.Not(device.Safe));
        if (element is Switch points)
        {
            states["normal"] = new Condition.All([points.Normal, new Condition.Not(points.Reverse)]);
            states["reverse"] = new Condition.All([points.Reverse, new Condition.Not(points.Normal)]);
            states["moving"] = new Condition.Not(new Condition.Any([points.Normal, points.Reverse]));
            if (points.Unlocked is not null) Both("locked", "unlocked", points.Unlocked);
        }

        if (element is Signal signal)
        {
            foreach (var name in signal.Aspects.Select(entry => entry.Aspect.Name).Prepend(Aspect.Stop.Name))
            {
                var isIntended = name == Aspect.Stop.Name || signal.Intended.Any(entry => entry.Aspect.Name == name);
                states[name] = new Condition.All(
                    [Shows(signal.Aspects, name), .. isIntended ? [Shows(signal.Intended, name)] : Array.Empty<Condition>()]);
            }

            // A red lamp that flashes for restricting burns steadily for stop.
            if (signal.Lit is { } lit && signal.Aspects.Any(entry => entry.When.Tests.Any(test => IsFlashingRed(entry, test, lit))))
                states[Aspect.Stop.Name] = new Condition.All([states[Aspect.Stop.Name], lit]);
        }

        foreach (var mode in Mode.Of(element))
        {
            states.TryAdd(mode.WhenFalse, new Condition.Not(mode.When));
            states.TryAdd(mode.WhenTrue, mode.When);
        }

        return states;
    }

    /// <summary>Tracks clear, switches normal and locked, devices safe and signals at stop, power on, and nothing blocked.</summary>
    public void Rest(Territory territory)
    {
        foreach (var states in territory.Elements.Select(StatesOf))
        {
            Make(states.Values.First());
            if (states.TryGetValue("locked", out var locked)) Make(locked);
        }

        foreach (var mode in territory.Sites.SelectMany(Mode.At)) Make(new Condition.Not(mode.When));
    }

    /// <summary>Changes as few points as will do.</summary>
    /// <returns>The points that changed, or null if no setting makes it true.</returns>
    public List<KeyValuePair<Point, string>>? Make(Condition wanted)
    {
        var choices = wanted.Tests.GroupBy(test => test.Point)
            .Select(tests => (Point: tests.Key, Values: tests.SelectMany(ValuesFor).Prepend("0").Distinct().ToList())).ToList();
        if (choices.Aggregate(1.0, (settings, choice) => settings * choice.Values.Count) > MostSettings) return null;

        IEnumerable<KeyValuePair<Point, string>[]> settings = [[]];
        foreach (var (point, values) in choices)
            settings = settings.SelectMany(_ => values, (setting, value) => setting.Append(KeyValuePair.Create(point, value)).ToArray());
        var changes = settings
            .Where(setting => Truths.Of(wanted, test => Passes(test, setting.First(entry => entry.Key == test.Point).Value)) == true)
            .Select(setting =>
                setting.Where(entry => !_values.TryGetValue(entry.Key, out var now) || !Truths.Reads(now, entry.Value)).ToList())
            .MinBy(changed => changed.Count);
        foreach (var (point, value) in changes ?? []) _values[point] = value;
        return changes;
    }

    private static bool IsFlashingRed(Display entry, Condition.Test test, Condition lit) =>
        entry.Aspect.Kind == AspectKind.Restricting && test.Flashes && lit.Tests.Any(lamp => lamp.Point == test.Point);

    private static string[] ValuesFor(Condition.Test test) => test.Flashes ? ["1", Pulsing] : [test.Word ?? "1"];

    /// <summary>A point that pulses is neither 1 nor 0 for long, so no state may rest on that.</summary>
    private static bool? Passes(Condition.Test test, string value) =>
        test.Flashes ? value == Pulsing : value == Pulsing ? null : Truths.Reads(value, test.Word ?? "1");

    /// <summary>A signal shows the first aspect that is true. With none true, it shows stop.</summary>
    private static Condition Shows(IReadOnlyList<Display> aspects, string name)
    {
        var better = aspects.TakeWhile(entry => entry.Aspect.Name != name).Select(entry => entry.When).ToList();
        var none = new Condition.Not(new Condition.Any(better));
        return better.Count == aspects.Count ? none : new Condition.All([none, aspects[better.Count].When]);
    }
}
