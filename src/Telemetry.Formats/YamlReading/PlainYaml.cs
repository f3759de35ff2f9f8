namespace Telemetry.Formats.YamlReading;

/// <summary>
/// Reads the YAML that territories are usually written in, many times faster than a full parser: block mappings and lists, and
/// scalars and brackets that end on their own line. It declines all else, mistakes included, which <see cref="YamlTree"/> then reads.
/// </summary>
internal sealed class PlainYaml
{
    private const int Deepest = 16;
    private const int LongestScalar = 1000;
    private const int End = -1;

    private readonly string _text;
    private int _at;
    private int _line = 1;
    private int _lineStart;

    private PlainYaml(string text) => _text = text;

    private char Next => Ahead(0);

    /// <summary>The column that reading has reached, or <see cref="End"/>.</summary>
    private int Column => _at < _text.Length ? _at - _lineStart : End;

    private bool AtLineEnd => Next is '\n' or '\r' || (Next == '#' && (_at == _lineStart || _text[_at - 1] == ' '));

    private bool AtDash => Next == '-' && Ahead(1) == ' ';

    /// <returns>Null if it declines.</returns>
    public static Yaml? TryRead(string text)
    {
        // Each value takes a letter at least, so a text this short cannot pass the limit on them.
        if (text.Length > Limits.YamlNodes) return null;
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] is >= ' ' and <= '~' or '\n' or > '\u00A0' and < '\u2028') continue;
            if (!text.AsSpan(at).StartsWith("\r\n", StringComparison.Ordinal)) return null;
        }

        var reader = new PlainYaml(text);
        reader.SkipBlankLines();
        return reader.Column != End && reader.Block(depth: 0) is { Text: null } document && reader.Column == End ? document : null;
    }

    private char Ahead(int letters) => _at + letters < _text.Length ? _text[_at + letters] : '\n';

    private void SkipSpaces()
    {
        while (Next == ' ') _at++;
    }

    private void SkipBlankLines()
    {
        for (SkipSpaces(); _at < _text.Length && AtLineEnd; SkipSpaces())
        {
            _lineStart = _at = _text.IndexOf('\n', _at) is >= 0 and var end ? end + 1 : _text.Length;
            _line++;
        }
    }

    /// <summary>Reads a value that begins here, and goes on to the first thing on a later line.</summary>
    private Yaml? Block(int depth)
    {
        if (depth > Deepest) return null;
        if (AtDash) return BlockList(depth);
        var column = Column;
        var first = Inline(depth, inBrackets: false);
        return first?.Text is not null && TakeColon() ? BlockMapping(first, column, depth) : EndingItsLine(first);
    }

    private Yaml? BlockList(int depth)
    {
        var (list, column) = (new Yaml(_line) { Items = [] }, Column);
        while (Column == column && AtDash)
        {
            _at++;
            SkipSpaces();
            if (Block(depth + 1) is not { } item) return null;
            list.Items.Add(item);
        }

        return Column > column ? null : list;
    }

    private Yaml? BlockMapping(Yaml? key, int column, int depth)
    {
        var mapping = new Yaml(_line) { Entries = [] };
        while (true)
        {
            var below = AtLineEnd;
            SkipBlankLines();
            var value = !below ? EndingItsLine(Inline(depth + 1, inBrackets: false))
                : Column > column || (Column == column && AtDash) ? Block(depth + 1)
                : null;
            if (value is null || Column > column) return null;
            mapping.Entries.Add(new(key!, value));
            if (Column < column) return mapping;
            if ((key = Scalar(inBrackets: false)) is null || !TakeColon()) return null;
        }
    }

    private Yaml? EndingItsLine(Yaml? value)
    {
        if (!AtLineEnd) return null;
        SkipBlankLines();
        return value;
    }

    private Yaml? Inline(int depth, bool inBrackets)
    {
        if (Next is not ('[' or '{')) return Scalar(inBrackets);
        if (depth > Deepest) return null;
        var (value, close) = Next == '[' ? (new Yaml(_line) { Items = [] }, ']') : (new Yaml(_line) { Entries = [] }, '}');
        Take(Next);
        if (Take(close)) return value;
        do
        {
            var key = close == '}' ? Scalar(inBrackets: true) : null;
            if ((close == '}' && (key is null || !TakeColon())) || Inline(depth + 1, inBrackets: true) is not { } item) return null;
            value.Items?.Add(item);
            value.Entries?.Add(new(key!, item));
        }
        while (Take(','));
        return Take(close) ? value : null;
    }

    private Yaml? Scalar(bool inBrackets)
    {
        var (start, quoted) = (_at, Next is '"' or '\'');
        if (quoted)
        {
            for (_at++; Next != _text[start] && Next is not ('\n' or '\\');) _at++;
            if (Next != _text[start]) return null;
            _at++;
        }
        else
        {
            var negative = Next == '-' && char.IsAsciiDigit(Ahead(1));
            if (!char.IsLetterOrDigit(Next) && Next is not ('(' or '_' or '/') && !negative) return null;
            while (Next is not ('\n' or '\r' or ':' or '#') && !(inBrackets && Next is ',' or '[' or ']' or '{' or '}' or '?')) _at++;

            // YamlDotNet does not end a key at the colon after a word that begins with a star.
            if (Next == ':' && _text.AsSpan(start.._at).Contains(" *", StringComparison.Ordinal)) return null;
        }

        var text = quoted ? _text[(start + 1)..(_at - 1)] : _text.AsSpan(start.._at).TrimEnd(' ').ToString();
        SkipSpaces();
        return _at - start > LongestScalar ? null : new Yaml(_line) { Text = text, Quoted = quoted };
    }

    private bool TakeColon() => Ahead(1) is ' ' or '\n' or '\r' && Take(':');

    private bool Take(char mark)
    {
        if (Next != mark) return false;
        _at++;
        SkipSpaces();
        return true;
    }
}
