using System.Text.RegularExpressions;

namespace Telemetry.Formats.Csv;

/// <summary>
/// Knows the lines that a report puts around its table. They are known by what they say, and never by failing to be events:
/// a damaged event at the end of a file must still be rejected.
/// </summary>
internal sealed partial class Clutter
{
    private readonly HashSet<string> _titles = [];
    private string? _first;
    private long _count;

    public string? Warning => _count == 0 ? null : $"skipped {Words.Counted(_count, "line")} of titles and footers, beginning {_first}.";

    public void SkipTitle(string line, long number)
    {
        if (line.Count(char.IsLetter) > 2) _titles.Add(Shape(line));
        Skip(line, number);
    }

    /// <param name="underHeader">The line is a full row just below the header, where units of measure go.</param>
    /// <param name="likeAnEvent">It has a point and a value, and may only be from a unit with a name like End of Track.</param>
    public bool TrySkip(string line, long number, bool underHeader, bool likeAnEvent)
    {
        var known = (underHeader && !line.Any(char.IsAsciiDigit)) || _titles.Contains(Shape(line))
            || (!likeAnEvent && Footer().IsMatch(line));
        if (known) Skip(line, number);
        return known;
    }

    /// <summary>A title comes again on each page, with another page number.</summary>
    private static string Shape(string line) => string.Concat(line.Where(letter => !char.IsAsciiDigit(letter) && !char.IsControl(letter)));

    [GeneratedRegex(
        """
        ^[\s,;|"]*(\#|[-=_*~`+][-=_*~`+\s,;|"]{2,}$|```)
        |^\W*((grand\s|sub)?totals?|sum|count|summary|page|end|eof|report|generated|printed|exported|downloaded|created|confidential
            |copyright|(number|no\.?)\sof|(record|row|event)\scount|\d[\d,]*\s(records?|rows?|events?|lines?|entries))\b
        |^\W*(records?|rows?|events?)\s*[:=]
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Footer();

    private void Skip(string line, long number)
    {
        _first ??= $"with line {number}, {TextFile.Quote(line)}";
        _count++;
    }
}
