using System.Globalization;
using Telemetry.Formats;
using Telemetry.Storage;

namespace Telemetry.Web;

/// <summary>GET /api/v1/findings</summary>
internal static class ListFindings
{
    private const int UsualLimit = 100;
    private const int MostLimit = 1000;

    private static readonly string[] Parameters = ["territory", "site", "rule", "severity", "from", "to", "withdrawn", "limit", "cursor"];

    public static async Task HandleAsync(HttpContext http, StoredVerdicts stored)
    {
        var filter = ReadFilter(http.Request.Query);

        // One more than a page tells whether there is another.
        var found = await stored.ListAsync(filter with { Limit = filter.Limit + 1 }, http.RequestAborted);
        await Reply.JsonAsync(http, json =>
        {
            json.WriteStartArray("items");
            foreach (var row in found.Take(filter.Limit)) FindingJson.Write(json, row.Finding);
            json.WriteEndArray();
            var last = found.Count > filter.Limit ? found[filter.Limit - 1].Finding : null;
            json.WriteString("next", last is null ? null : string.Create(CultureInfo.InvariantCulture, $"{last.Start}-{last.Id}"));
        });
    }

    private static FindingFilter ReadFilter(IQueryCollection query)
    {
        // A misspelled filter would otherwise answer with everything.
        if (query.Keys.Except(Parameters, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new Problem(
                StatusCodes.Status400BadRequest, $"There is no parameter '{unknown}'. {Problems.Choose(unknown, Parameters)}", unknown);
        }

        string? Text(string name) => query[name] switch { [] or [""] => null, [var one] => one, _ => throw Problem.In(name, "given once") };
        T? Parse<T>(string name, Func<string, T?> parse, string expected) where T : struct =>
            Text(name) is { } text ? parse(text) ?? throw Problem.In(name, expected) : null;

        const string Time = "a time such as 2026-03-02T12:00:00Z";
        return new FindingFilter(
            Text("territory"),
            Text("site"),
            Text("rule") is not { } rule ? null
                : Rule.Named(rule) is not null || Rule.ReservedNames.Contains(rule) ? rule
                : throw Problem.In("rule", "the name of a rule"),
            Parse("severity", Words.Parse<Severity>, "critical, warning or info")?.Word(),
            Parse("from", TimeParser.ParseUtc, Time),
            Parse("to", TimeParser.ParseUtc, Time),
            Parse<bool>("withdrawn", text => bool.TryParse(text, out var flag) ? flag : null, "true or false") ?? false,
            Parse<int>("limit", text => Whole(text) is >= 1 and <= MostLimit and var limit ? (int)limit : null, $"from 1 to {MostLimit}")
                ?? UsualLimit,
            Parse<(long, string)>(
                "cursor",
                text => text.Split('-') is [var start, { Length: 32 } id] && Whole(start) is < Times.End and var time ? (time, id) : null,
                "the 'next' of an earlier answer"));
    }

    private static long? Whole(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}
