using System.Globalization;

namespace Telemetry.Reports;

/// <summary>Puts words together as a person would.</summary>
internal static class Prose
{
    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(IEnumerable<string> items) => items.ToList() switch
    {
        [.. var others, var last] when others.Count > 0 => $"{string.Join(", ", others)} and {last}",
        var few => string.Concat(few),
    };

    public static string Sentence(string text) => text is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : text;

    /// <summary>A word of ours, such as wiring-error, as "Wiring error".</summary>
    public static string Spoken(string word) => Sentence(word.Replace('-', ' '));

    public static string Number(double number) => number.ToString("0.###", CultureInfo.InvariantCulture);

    public static string Date(DateOnly date) => date.ToString("MMMM d, yyyy", CultureInfo.InvariantCulture);

    public static string Duration(long length) => length < 2 * Times.Minute
        ? Times.Spoken(length)
        : $"{(length < Times.Hour ? "" : $"{length / Times.Hour} h ")}{length / Times.Minute % 60} min {length / Times.Second % 60} s";
}
