namespace Telemetry.Formats;

/// <summary>An event's fields in the order of EventField, and the date that may stand beside a time of day.</summary>
internal enum Column { Time, Unit, Point, Value, Seq, Territory, Date }

/// <summary>The headings that recorders and spreadsheets give each column. docs/logs.md lists them.</summary>
internal static class Headings
{
    /// <summary>By <see cref="Column"/>. Where a header has two for one column, the earlier here is taken.</summary>
    public static readonly string[][] Known =
    [
        ["time", "timestamp", "date time", "date and time", "event time", "log time", "time of day", "ts"],
        [
            "unit", "recorder", "locomotive", "loco", "location", "site", "control point", "cp", "interlocking", "station", "mcp",
            "vehicle",
        ],
        ["point", "relay", "bit", "mnemonic", "channel", "input", "tag", "variable", "indication", "parameter", "signal", "name"],
        ["value", "new value", "new state", "state", "status", "reading", "val"],
        ["seq", "sequence"],
        ["territory"],
        ["date", "event date", "log date", "day"],
    ];

    private static readonly string[] Qualifiers = ["name", "id", "number", "num", "no", "utc", "gmt", "local"];

    /// <summary>How well a heading names a column, from 0 for the plain name; null if it does not.</summary>
    public static int? Rank(string heading, Column column)
    {
        var names = Known[(int)column];
        if (heading.Equals(names[0], StringComparison.OrdinalIgnoreCase)) return 0;

        // "Relay Name" and "Time (UTC)" are the relay and the time.
        var bracket = heading.AsSpan().IndexOfAny('(', '[');
        var key = Squeezed(bracket < 0 ? heading : heading[..bracket]);
        for (var index = 0; index < names.Length; index++)
        {
            var name = Squeezed(names[index]);
            if (key == name) return 1 + (2 * index);
            if (Array.Exists(Qualifiers, word => key == name + word || key == word + name)) return 2 + (2 * index);
        }

        return null;
    }

    public static bool SaysUtc(string heading) =>
        Squeezed(heading) is var key && (key.Contains("utc", StringComparison.Ordinal) || key.Contains("gmt", StringComparison.Ordinal))
        && !heading.Any(char.IsAsciiDigit);

    private static string Squeezed(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
