using System.Text.RegularExpressions;
using Telemetry.Formats.Territories;

namespace Telemetry.Tests;

/// <summary>What sigtel draft printed for a log.</summary>
internal sealed record Drafted(string Yaml, string Errors)
{
    public Railroad Railroad { get; } = TerritoryFiles.Parse(("draft", Yaml)).OrThrow();

    public Territory Territory => Railroad.Territories[0];

    /// <summary>An element by its first point, which is the same in a draft and in the true territory whatever each calls it.</summary>
    public static string Key(Element element) =>
        element.Conditions.First().Tests.Select(test => $"{test.Point.Unit}/{test.Point.Name}").First();

    public static string Key(Route route) => $"{Key(route.Signal)}: {string.Join(' ', route.Tracks.Select(Key))}"
        + string.Concat(route.Switches.Select(entry => $", {Key(entry.Switch)} {entry.Position.Word()}").Order(StringComparer.Ordinal));

    /// <summary>The lines of an item, down to the next at its level or above.</summary>
    public string Block(params string[] ids) => ids.Aggregate(Yaml, (text, id) =>
        Regex.Match(text, $"""^( +)- id: "?{Regex.Escape(id)}"?(  #.*)?\n(\1  .*\n)*""", RegexOptions.Multiline).Value);
}
