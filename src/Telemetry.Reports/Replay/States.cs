namespace Telemetry.Reports.Replay;

/// <summary>Says in a word what an element's points show. Null is unknown, and spreads as it does in the rules.</summary>
internal sealed class States(Func<Point, string?> valueOf, Intervals intervals, long time)
{
    public string? Of(Element element) => element switch
    {
        Track track when Is(track.Occupied) == true && intervals.IsWithoutPower(track.Site, time) => null,
        Track track => Choose(track.Occupied, "occupied", "clear"),
        Device device => Choose(device.Safe, "safe", "not safe"),
        Signal signal when IsUnlit(signal) => signal.Intended.Count > 0 ? Showing(signal.Intended) : null,
        Signal signal => Showing(signal.Aspects),
        _ => Of((Switch)element),
    };

    public string? Of(Mode mode) => Choose(mode.When, mode.WhenTrue, mode.WhenFalse);

    public string? Showing(IReadOnlyList<Display> aspects)
    {
        foreach (var (aspect, when) in aspects)
        {
            if (Is(when) is not false and var lit) return lit is null ? null : aspect.Name;
        }

        return Aspect.Stop.Name;
    }

    public bool? Is(Condition condition) => Truths.Of(condition, Passes);

    /// <summary>An approach-lit signal that proves no aspect is at stop only if it is known to be lit.</summary>
    private bool IsUnlit(Signal signal) =>
        signal.ApproachLit && signal.Aspects.All(entry => Is(entry.When) == false) && Is(Scene.LightingOf(signal)) != true;

    private string? Of(Switch points) => (Is(points.Normal), Is(points.Reverse)) switch
    {
        (null, _) or (_, null) => null,
        (false, false) when intervals.IsWithoutPower(points.Site, time) => null,
        var (normal, reverse) => (normal == reverse ? "not in position" : normal == true ? "normal" : "reverse")
            + (points.Unlocked is { } unlocked ? Choose(unlocked, ", unlocked", ", locked") : ""),
    };

    private string? Choose(Condition condition, string yes, string no) => Is(condition) is { } truth ? truth ? yes : no : null;

    private bool? Passes(Condition.Test test) => (valueOf(test.Point), test.Word) switch
    {
        (null, _) => null,
        _ when test.Flashes => intervals.Flashes(test.Point, time),
        (var value, null) => value switch { "1" => true, "0" => false, _ => null },
        var (value, word) => Value.TryParseNumber(value, out var number)
            ? Value.TryParseNumber(word, out var wanted) && number == wanted
            : value.Equals(word, StringComparison.OrdinalIgnoreCase),
    };
}
