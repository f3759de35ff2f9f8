namespace Telemetry.Formats.Territories;

/// <summary>Reads point names joined by not, and, or and parentheses, or "POINT is WORD". "not" binds tightest, then "and".</summary>
internal sealed class ConditionParser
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
        var tokens = Tokens(text);
        if (quoted && tokens.Count > 1 && tokens.TrueForAll(token => !IsOperator(token) && !token.AsSpan().ContainsAny("\"'&|!")))
            tokens = [text];

        var parser = new ConditionParser(tokens, point);
        var condition = parser.Any(depth: 0);
        return parser._at == tokens.Count
            ? condition
            : throw new FormatException($"{TextFile.Quote(tokens[parser._at])} is not expected there");
    }

    /// <summary>Parentheses, quoted names with any UNIT/ before them, and other runs of letters.</summary>
    public static List<string> Tokens(string text)
    {
        int Past(int at, string stops)
        {
            while (at < text.Length && !char.IsWhiteSpace(text[at]) && !stops.Contains(text[at])) at++;
            return at;
        }

        List<string> tokens = [];
        for (int start = 0, end; start < text.Length; start = end)
        {
            var slash = Past(start, "()\"'/");
            var quote = slash > start && slash + 1 < text.Length && text[slash] == '/' ? slash + 1 : start;
            end = text[quote] is '"' or '\'' && text.IndexOf(text[quote], quote + 1) is >= 0 and var close
                ? close + 1
                : Math.Max(start + 1, Past(start, "()"));
            if (!char.IsWhiteSpace(text[start])) tokens.Add(text[start..end]);
        }

        return tokens;
    }

    private static bool IsOperator(string token) =>
        token.Length <= 3 && token.ToUpperInvariant() is "(" or ")" or "AND" or "OR" or "NOT" or "IS";

    private static string Unquote(string token)
    {
        var name = token is ['"', .., '"'] or ['\'', .., '\''] ? token[1..^1]
            : token is ['"' or '\'', ..] ? throw new FormatException("a quote is not closed")
            : token is ['!' or '~', ..] || token.AsSpan().ContainsAny("&|")
                ? throw new FormatException($"{TextFile.Quote(token)} holds a symbol for a word")
            : token;
        if (name.Trim().Length == 0) throw new FormatException("a name is empty");
        return NameTable.Flaw(name) is { } flaw ? throw new FormatException($"a name {flaw}") : name.Trim();
    }

    private Condition Any(int depth)
    {
        List<Condition> operands = [All(depth)];
        while (Take("or")) operands.Add(All(depth));
        return operands.Count == 1 ? operands[0] : new Condition.Any(operands);
    }

    private Condition All(int depth)
    {
        List<Condition> operands = [Operand(depth)];
        while (Take("and")) operands.Add(Operand(depth));
        return operands.Count == 1 ? operands[0] : new Condition.All(operands);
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
        if (Take("flashes")) return new Condition.Test(point, Flashes: true);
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
