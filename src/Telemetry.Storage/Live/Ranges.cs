using System.Text.Json;
using Telemetry.Storage.Connections;

namespace Telemetry.Storage.Live;

/// <summary>Puts many ranges into one statement. A row finds its range by its unit or territory, so no two may share one.</summary>
internal static class Ranges
{
    /// <summary>The range of a row of event_log, counted from 1.</summary>
    public const string OfUnit = "transform(unit, {keys:Array(String)}, {ranges:Array(Int64)}, toInt64(0))";

    public const string OfTerritory = "transform(territory, {keys:Array(String)}, {ranges:Array(Int64)}, toInt64(0))";

    public const string After = "arrayElement({afters:Array(Int64)}, " + OfTerritory + ")";

    public const string Through = "arrayElement({throughs:Array(Int64)}, " + OfTerritory + ")";

    public const string InTerritories = "territory IN {keys:Array(String)}";

    /// <summary>The first two lines are for the primary key, and the others for each unit's own range.</summary>
    public const string HasEvent = $$"""
        unit IN {keys:Array(String)}
        AND time > fromUnixTimestamp64Milli({after:Int64}) AND time <= fromUnixTimestamp64Milli({through:Int64})
        AND toUnixTimestamp64Milli(time) > arrayElement({afters:Array(Int64)}, {{OfUnit}})
        AND toUnixTimestamp64Milli(time) <= arrayElement({throughs:Array(Int64)}, {{OfUnit}})
        """;

    /// <summary>Ranges further apart than this would have the query read all that lies between them.</summary>
    private const long Near = 3 * Times.Day;

    public static bool Conflict(EventRange a, EventRange b) => Math.Abs(a.After - b.After) > Near || a.Units.Any(b.Units.Contains);

    public static Sql In(string text, IReadOnlyList<EventRange> ranges, params (string, object)[] more) =>
        In(text, [.. ranges.Select(range => (range.Units, range.After, range.Through))], more);

    public static Sql In(string text, IReadOnlyList<VerdictRange> ranges) =>
        In(text, [.. ranges.Select(range => ((IReadOnlyList<string>)[range.Territory], range.After, range.Through))], []);

    /// <summary>For a statement whose column "asked" names the territory that each row answers.</summary>
    public static QueryBatcher<VerdictRange, List<T>> Batched<T>(IClickHouse clickHouse, string text, Func<JsonElement, T> read) => new(
        async ranges => (await clickHouse.RowsAsync(In(text, ranges), row => (row.Text("asked"), read(row)), default))
            .Share(ranges.Select(range => range.Territory)),
        (a, b) => a.Territory == b.Territory);

    /// <summary>Gives each question the rows that have its key.</summary>
    public static IEnumerable<List<TRow>> Share<TKey, TRow>(this IEnumerable<(TKey Key, TRow Row)> rows, IEnumerable<TKey> keys)
    {
        var byKey = rows.ToLookup(row => row.Key, row => row.Row);
        return keys.Select(key => byKey[key].ToList());
    }

    private static Sql In(string text, List<(IReadOnlyList<string> Keys, long After, long Through)> ranges, (string, object)[] more) => new(
        text,
        [
            ("keys", ranges.SelectMany(range => range.Keys)),
            ("ranges", ranges.SelectMany((range, index) => range.Keys.Select(_ => index + 1L))),
            ("afters", ranges.Select(range => range.After)),
            ("throughs", ranges.Select(range => range.Through)),
            ("after", Math.Max(-1, ranges.Min(range => range.After))),
            ("through", Math.Clamp(ranges.Max(range => range.Through), -1, Times.End)),
            .. more,
        ]);
}
