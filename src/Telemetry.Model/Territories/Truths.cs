using Telemetry.Model.Events;

namespace Telemetry.Model.Territories;

/// <summary>Works out a condition the plain way, for drafts and scenarios. The rules compile theirs.</summary>
internal static class Truths
{
    /// <param name="read">Null for a point that is unknown.</param>
    public static bool? Of(Condition condition, Func<Condition.Test, bool?> read) => condition switch
    {
        Condition.Test test => read(test),
        Condition.Not not => !Of(not.Operand, read),
        Condition.All all => all.Operands.Aggregate((bool?)true, (sum, operand) => sum & Of(operand, read)),
        _ => ((Condition.Any)condition).Operands.Aggregate((bool?)false, (sum, operand) => sum | Of(operand, read)),
    };

    /// <summary>Whether a value is the word of "POINT is WORD".</summary>
    public static bool Reads(string value, string word) => value.Equals(word, StringComparison.OrdinalIgnoreCase)
        || (Value.TryParseNumber(value, out var number) && Value.TryParseNumber(word, out var wanted) && number == wanted);
}
