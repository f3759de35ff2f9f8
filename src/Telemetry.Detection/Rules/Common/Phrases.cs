using System.Globalization;

namespace Telemetry.Detection.Rules.Common;

/// <summary>Pieces of the sentences that operators read.</summary>
internal static class Phrases
{
    /// <summary>"2E at Mill Diamond".</summary>
    public static string Located(this Element element) => $"{element.Id} at {element.Site.Label}";

    /// <summary>"track 1T", or "tracks 1T and MT".</summary>
    public static string List(string noun, IEnumerable<Element> elements, Site from)
    {
        var names = elements.Select(element => element.NameFrom(from)).ToArray();
        var plural = noun.EndsWith("ch", StringComparison.Ordinal) ? $"{noun}es" : $"{noun}s";
        return names.Length == 1 ? $"{noun} {names[0]}" : $"{plural} {string.Join(", ", names[..^1])} and {names[^1]}";
    }

    public static string Spoken(this double number) => number.ToString("0.###", CultureInfo.InvariantCulture);

    public static string Released(bool thrown) => thrown ? "thrown" : "unlocked";
}
