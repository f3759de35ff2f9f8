namespace Telemetry.Model.Territories;

/// <summary>A relay, bit or channel of one unit.</summary>
internal sealed record Point(string Unit, string Name);

/// <summary>Logic over points, as a territory file spells it.</summary>
internal abstract record Condition
{
    public IEnumerable<Test> Tests => this switch
    {
        Test test => [test],
        Not not => not.Operand.Tests,
        All all => all.Operands.SelectMany(operand => operand.Tests),
        Any any => any.Operands.SelectMany(operand => operand.Tests),
        _ => [],
    };

    /// <summary>True when the point is 1 or, given a word, when it has that value.</summary>
    /// <param name="Flashes">True instead while the point pulses. See <see cref="Flashing"/>.</param>
    public sealed record Test(Point Point, string? Word = null, bool Flashes = false) : Condition;

    public sealed record Not(Condition Operand) : Condition;

    public sealed record All(IReadOnlyList<Condition> Operands) : Condition;

    public sealed record Any(IReadOnlyList<Condition> Operands) : Condition;
}
