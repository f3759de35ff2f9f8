namespace Telemetry.Detection.Logic;

/// <summary>Three-valued truth, numbered so that "and" is both the minimum and the bitwise and.</summary>
internal enum Truth : byte { False = 0, Unknown = 1, True = 3 }

/// <summary>Something that is true, false or unknown of the railway, and since when.</summary>
/// <param name="Literal">Twice the node's index, plus one when negated.</param>
internal readonly record struct Fact(Circuit Circuit, int Literal)
{
    public Truth Value => Circuit.ValueOf(Literal);

    public bool IsTrue => Value == Truth.True;

    public bool IsFalse => Value == Truth.False;

    /// <summary>When it took its value. A gap makes a fact unknown from before the gap came to light.</summary>
    public long Since => History.Since;

    /// <summary>Its value before the last change.</summary>
    public Truth Was => (Literal & 1) == 0 ? History.Was : Circuit.Not(History.Was);

    public long WasSince => History.WasSince;

    public bool JustChanged => History.Step == Circuit.Step;

    /// <summary>Went from false to true in this step. Unknown to true is not a change.</summary>
    public bool Rose => IsTrue && JustChanged && Was == Truth.False;

    public bool Fell => (!this).Rose;

    /// <summary>Its value as this step began.</summary>
    public Truth Before => JustChanged ? Was : Value;

    private ref readonly Circuit.History History => ref Circuit.HistoryOf(Literal);

    public static Fact operator !(Fact fact) => fact with { Literal = fact.Literal ^ 1 };

    public static Fact operator &(Fact left, Fact right) => left.Circuit.All(left, right);

    public static Fact operator |(Fact left, Fact right) => !(!left & !right);

    public bool TookValueAfter(Fact other) => History.Step > other.History.Step;

    /// <summary>Whether it has been true at any moment from <paramref name="time"/> on.</summary>
    public Truth AtAnyTimeSince(long time) => Since >= time && Was > Value ? Was : Value;

    /// <summary>Whether it has been true without a break from <paramref name="time"/> on.</summary>
    public bool HasStoodSince(long time) => IsTrue && Since <= time;
}

internal static class FactLists
{
    /// <summary>A fact of each item. LINQ over a struct would be compiled afresh at every start.</summary>
    public static Fact[] Facts<T>(this IEnumerable<T> items, Func<T, Fact> fact) where T : class
    {
        var list = items as IReadOnlyList<T> ?? [.. items];
        var facts = new Fact[list.Count];
        for (var index = 0; index < facts.Length; index++) facts[index] = fact(list[index]);
        return facts;
    }
}
