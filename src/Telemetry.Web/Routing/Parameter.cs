using System.Globalization;
using Telemetry.Formats.Timestamps;
using Telemetry.Web.Http;

namespace Telemetry.Web.Routing;

/// <summary>A value in a route's path or query. It both reads the value and describes it.</summary>
/// <param name="Type">As JSON Schema names it.</param>
internal abstract record Parameter(string Name, string Meaning, string Type, IReadOnlyList<string>? Choices)
{
    public static Parameter<string?> Text(string name, string meaning) => new(name, meaning, "string", text => text);

    public static Parameter<long?> Time(string name, string meaning) => new(
        name, meaning, "string", text => TimeParser.ParseUtc(text) ?? throw Problem.In(name, "a time such as 2026-03-02T12:00:00Z"));

    public static Parameter<bool> Flag(string name, string meaning) =>
        new(name, meaning, "boolean", text => bool.TryParse(text, out var flag) ? flag : throw Problem.In(name, "true or false"));

    public static Parameter<T?> Choice<T>(string name, string meaning) where T : struct, Enum => new(
        name, meaning, "string",
        text => Words.Parse<T>(text) ?? throw Problem.In(name, $"{string.Join(", ", Words.All<T>().SkipLast(1))} or {Words.All<T>()[^1]}"),
        Words.All<T>());

    public static Parameter<int> Limit(int usual, int most) => new(
        "limit", $"How many at most: {usual} unless given, and up to {most}.", "integer",
        text => Whole(text) is >= 1 and var limit && limit <= most ? (int)limit : throw Problem.In("limit", $"from 1 to {most}"),
        Usual: usual);

    public static long? Whole(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}

internal sealed record Parameter<T>(
    string Name, string Meaning, string Type, Func<string, T> Parse, IReadOnlyList<string>? Choices = null, T Usual = default!)
    : Parameter(Name, Meaning, Type, Choices);
