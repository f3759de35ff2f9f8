using System.Text.RegularExpressions;

namespace Telemetry.Formats.Logs;

/// <summary>Tells whose log a table is when it has no column for the unit, as one recorder's download often has not.</summary>
internal static partial class UnitOfFile
{
    /// <param name="titles">The lines above the header.</param>
    /// <returns>The unit and where it was found, or null.</returns>
    public static (string Unit, string Source)? Find(string fileName, IEnumerable<string> titles, Railroad railroad)
    {
        bool IsListed(string unit) => (railroad.OfRecorder(unit) ?? railroad.OfLocomotive(unit)) is not null;

        var titled = titles.SelectMany(title => Labelled().Matches(title))
            .Select(match =>
                (Rank: Headings.Rank(match.Groups["label"].Value.Trim(), Column.Unit), Unit: match.Groups["unit"].Value.Trim()))
            .Where(entry => entry.Rank is not null).OrderBy(entry => !IsListed(entry.Unit)).ThenBy(entry => entry.Rank).ToList();
        if (titled is [var first, ..]) return (first.Unit, "its title");

        var stem = Path.GetFileNameWithoutExtension(fileName);
        if (railroad.Territories.Count == 0) return stem.Length > 0 ? (stem, "its name") : null;

        // A glob such as ATC* would take in the date after the number too, so the shortest reading goes first.
        var words = Word().Matches(stem);
        var runs =
            words.SelectMany(from => words.Where(to => to.Index >= from.Index), (from, to) => stem[from.Index..(to.Index + to.Length)])
            .ToList();
        var recorders = runs.FindAll(run => railroad.OfRecorder(run) is not null);
        if ((recorders.MaxBy(run => run.Length) ?? runs.Find(run => IsListed(run) && run.Any(char.IsAsciiDigit))) is { } named)
            return (named, "its name");
        return railroad.Territories is [{ Recorders: [var only], Fleet: [] }] ? (only.Unit, "the territory") : null;
    }

    [GeneratedRegex("""(?<label>\p{L}[\p{L} .#]{0,30})"?\s*[:=,;\t][\s,;"]*(?<unit>[^,;\t"]+?)(?=\s\s|[,;\t"]|\s*$)""")]
    private static partial Regex Labelled();

    [GeneratedRegex(@"[\p{L}\d]+")]
    private static partial Regex Word();
}
