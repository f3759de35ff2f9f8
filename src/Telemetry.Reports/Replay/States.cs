namespace Telemetry.Reports;

/// <summary>Says in a word what an element's points show. Null is unknown, and spreads as it does in the rules.</summary>
internal sealed class States(Func<Point, string?> valueOf)
{
    public string? Of(Element element) => element switch
    {
        Track track => Choose(track.Occupied, "occupied", "clear"),
        Device device => Choose(device.Safe, "safe", "not safe"),
        Signal signal => Showing(signal.Aspects),
        _ => Of((Switch)element),
    };

    public string? Showing(IReadOnlyList<Display> aspects)
    {
        foreach (var (aspect, when) in aspects)
        {
            if (Is(when) is not false and var lit) return lit is null ? null : aspect.Name;
        }

        return Aspect.Stop.Name;
    }

    private string? Of(Switch points) => (Is(points.Normal), Is(points.Reverse)) switch
    {
        (null, _) or (_, null) => null,
        var (normal, reverse) => (normal == reverse ? "not in position" : normal == true ? "normal" : "reverse")
            + (points.Unlocked is { } unlocked ? Choose(unlocked, ", unlocked", ", locked") : ""),
    };

    private string? Choose(Condition condition, string yes, string no) => Is(condition) is { } truth ? truth ? yes : no : null;

    private bool? Is(Condition condition) => condition switch
    {
        Condition.Not not => !Is(not.Operand),
        Condition.All all => all.Operands.Aggregate((bool?)true, (truth, operand) => truth & Is(operand)),
        Condition.Any any => any.Operands.Aggregate((bool?)false, (truth, operand) => truth | Is(operand)),
        _ => Is((Condition.Test)condition),
    };

    private bool? Is(Condition.Test test) => (valueOf(test.Point), test.Word) switch
    {
        (null, _) => null,
        (var value, null) => value switch { "1" => true, "0" => false, _ => null },
        var (value, word) => Value.TryParseNumber(value, out var number)
            ? Value.TryParseNumber(word, out var wanted) && number == wanted
            : value.Equals(word, StringComparison.OrdinalIgnoreCase),
    };
}
