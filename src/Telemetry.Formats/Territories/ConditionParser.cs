using System.Text;
using System.Text.RegularExpressions;

namespace Telemetry.Formats;

/// <summary>Reads point names joined by not, and, or and parentheses, or "POINT is WORD". "not" binds tightest, then "and".</summary>
internal sealed partial class ConditionParser
{
    private readonly List<string> _tokens;
    private readonly Func<string?, string, Point> _point;
    private int _at;

    private ConditionParser(List<string> tokens, Func<string?, string, Point> point) => (_tokens, _point) = (tokens, point);

    /// <param name="quoted">YAML's quotes were around it, so several plain words are one name.</param>
    /// <param name="point">Makes a point from its unit, if one is written, and its name.</param>
    /// <exception cref="FormatException">With a phrase that says what is wrong.</exception>
    public static Condition Parse(string text, bool quoted, Func<string?, string, Point> point)
    {
        List<string> tokens = [.. Token().Matches(text).Select(match => match.Value)];
        if (quoted && tokens.Count > 1 && tokens.TrueForAll(token => !IsOperator(token) && !token.AsSpan().ContainsAny("\"'&|!")))
            tokens = [text];

        var parser = new ConditionParser(tokens, point);
        var condition = parser.Any(depth: 0);
        return parser._at == tokens.Count
            ? condition
            : throw new FormatException($"{TextFile.Quote(tokens[parser._at])} is not expected there");
    }

    [GeneratedRegex("""[()]|(?:[^\s()"'/]+/)?(?:"[^"]*"|'[^']*')|[^\s()]+""")]
    private static partial Regex Token();

    private static bool IsOperator(string token) => token.ToUpperInvariant() is "(" or ")" or "AND" or "OR" or "NOT" or "IS";

    private static string Unquote(string token)
    {
        var name = token is ['"', .., '"'] or ['\'', .., '\''] ? token[1..^1]
            : token is ['"' or '\'', ..] ? throw new FormatException("a quote is not closed")
            : token is ['!' or '~', ..] || token.AsSpan().ContainsAny("&|")
                ? throw new FormatException($"{TextFile.Quote(token)} holds a symbol for a word")
            : token;
        if (name.Trim().Length == 0) throw new FormatException("a name is empty");
        return NameTable.Flaw(Encoding.UTF8.GetBytes(name)) is { } flaw ? throw new FormatException($"a name {flaw}") : name.Trim();
    }

    private Condition Any(int depth) => Joined("or", () => All(depth), operands => new Condition.Any(operands));

    private Condition All(int depth) => Joined("and", () => Operand(depth), operands => new Condition.All(operands));

    private Condition Joined(string word, Func<Condition> operand, Func<List<Condition>, Condition> join)
    {
        List<Condition> operands = [operand()];
        while (Take(word)) operands.Add(operand());
        return operands.Count == 1 ? operands[0] : join(operands);
    }

    private Condition Operand(int depth)
    {
        if (depth > Limits.Nesting) throw new FormatException($"it is nested more than {Limits.Nesting} deep");
        if (Take("not")) return new Condition.Not(Operand(depth + 1));
        if (Take("("))
        {
            var inner = Any(depth + 1);
            return Take(")") ? inner : throw new FormatException("a parenthesis is not closed");
        }

        var name = Name();
        var slash = name is ['"' or '\'', ..] ? -1 : name.IndexOf('/');
        var point = _point(slash < 0 ? null : Unquote(name[..slash]), Unquote(name[(slash + 1)..]));
        if (!Take("is")) return new Condition.Test(point);
        return Take("not") ? new Condition.Not(new Condition.Test(point, Unquote(Name()))) : new Condition.Test(point, Unquote(Name()));
    }

    private string Name() =>
        _at == _tokens.Count ? throw new FormatException("a name is missing at its end")
        : IsOperator(_tokens[_at]) ? throw new FormatException($"a name is missing before '{_tokens[_at]}'")
        : _tokens[_at++];

    private bool Take(string word)
    {
        var found = _at < _tokens.Count && _tokens[_at].Equals(word, StringComparison.OrdinalIgnoreCase);
        if (found) _at++;
        return found;
    }
}
