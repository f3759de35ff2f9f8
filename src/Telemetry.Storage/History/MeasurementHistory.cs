using Telemetry.Model.Serialization;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Queries;

namespace Telemetry.Storage.History;

internal enum LockingKind { TimeLocking, RouteLocking }

internal sealed record Sample(Moment Time, double Seconds);

/// <summary>A signal's time or approach locking, or a switch's hold after a train.</summary>
/// <param name="LimitS">A quicker release is a finding.</param>
/// <param name="Samples">The latest, oldest first.</param>
internal sealed record TimerRecord(
    string Territory, string Site, string Subject, MeasurementKind Kind, double RequiredS, double LimitS, long Count, double QuickestS,
    List<Sample> Samples);

internal sealed record SwitchRecord(
    string Territory, string Site, string Switch, long Count, double MeanS, double LongestS, List<Sample> Samples);

/// <summary>Ranks timers and switches, and gives the latest measurements of the worst.</summary>
internal sealed class MeasurementHistory(Store store)
{
    /// <summary>236.109 allows a timer to run 90% of its time. The 5 s of 236.309 have no such allowance.</summary>
    public const string LimitMs = "if(kind = 'route-locking', 1, 0.9) * required_ms";

    private const int MostSamples = 200;

    /// <summary>Those that came closest to their limit, or went furthest past it.</summary>
    public Task<List<TimerRecord>> TimersAsync(Scope scope, LockingKind kind, string? subject, int limit, CancellationToken cancel)
    {
        var (kinds, owner) = kind == LockingKind.RouteLocking
            ? ("'route-locking'", "switch")
            : ("'time-locking', 'approach-locking'", "signal");
        var ranking = new Ranking(
            $"territory, site, {owner}, kind, required_ms",
            "quickest_ms",
            "min(measured_ms) / required_ms",
            $"{owner} AS subject, required_ms / 1000 AS required_s, round({LimitMs}) / 1000 AS limit_s, "
                + "min(measured_ms) / 1000 AS quickest_s");
        return WorstAsync<TimerRecord>(
            scope, Place(scope).And($"kind IN ({kinds}) AND required_ms > 0").Equal(owner, subject), ranking, limit, cancel);
    }

    /// <summary>Those with the longest throws.</summary>
    public Task<List<SwitchRecord>> SwitchesAsync(Scope scope, string? subject, int limit, CancellationToken cancel)
    {
        var ranking = new Ranking(
            "territory, site, switch", "longest_ms", "-max(measured_ms)",
            "round(avg(measured_ms)) / 1000 AS mean_s, max(measured_ms) / 1000 AS longest_s");
        return WorstAsync<SwitchRecord>(
            scope, Place(scope).And("kind IN ('throw-to-normal', 'throw-to-reverse')").Equal("switch", subject), ranking, limit, cancel);
    }

    public static Where Place(Scope scope) => (scope with { From = null, To = null }).On("time");

    private static string Between(string column, string from, string to) =>
        $"({column} >= fromUnixTimestamp64Milli({{{from}:Int64}}) AND {column} < fromUnixTimestamp64Milli({{{to}:Int64}}))";

    /// <summary>
    /// The worst are picked by the extremes of whole days, and the measurements at either edge. That can put forward one whose extreme
    /// was withdrawn, so a few more than are wanted go on to be counted exactly.
    /// </summary>
    private Task<List<T>> WorstAsync<T>(Scope scope, Where where, Ranking ranking, int limit, CancellationToken cancel)
    {
        var (key, extreme, rank, figures) = ranking;
        var (from, to) = (scope.From ?? 0, scope.To ?? Times.End);
        var firstDay = Math.Min(to, (from + Times.Day - 1) / Times.Day * Times.Day);
        return store.ClickHouse.RowsAsync<T>(
            where.In(
                $$"""
                SELECT {{key}}, {{figures}}, count() AS count,
                    arrayMap(taken -> CAST((taken.2, taken.3 / 1000), 'Tuple(time DateTime64(3), seconds Float64)'),
                        arrayReverse(groupArraySorted({{MostSamples}})((-toUnixTimestamp64Milli(time), time, measured_ms)))) AS samples
                FROM measurement_log FINAL
                WHERE {{where}} AND NOT withdrawn AND {{Between("time", "from", "to")}} AND ({{key}}) IN (
                    SELECT {{key}} FROM (
                        SELECT {{key}}, toInt64({{extreme}}) AS measured_ms FROM measurement_days
                        WHERE {{where}} AND {{Between("day", "first_day", "last_day")}}
                        UNION ALL
                        SELECT {{key}}, measured_ms FROM measurement_log
                        WHERE {{where}} AND NOT withdrawn
                            AND ({{Between("time", "from", "first_day")}} OR {{Between("time", "last_day", "to")}}))
                    GROUP BY ALL ORDER BY {{rank}}, {{key}} LIMIT {count:UInt32} + 8)
                GROUP BY {{key}} ORDER BY {{rank}}, {{key}} LIMIT {count:UInt32}
                """,
                ("count", limit), ("from", from), ("to", to), ("first_day", firstDay),
                ("last_day", Math.Max(firstDay, to / Times.Day * Times.Day))),
            cancel);
    }

    /// <param name="Extreme">The column of measurement_days that stands for a day's measurements.</param>
    private sealed record Ranking(string Key, string Extreme, string Rank, string Figures);
}
