namespace Telemetry.Storage;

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
    /// <summary>Whose timer a release shows.</summary>
    public const string Subject = "if(kind = 'route-locking', switch, signal)";

    /// <summary>236.109 allows a timer to run 90% of its time. The 5 s of 236.309 have no such allowance.</summary>
    public const string LimitMs = "if(kind = 'route-locking', 1, 0.9) * required_ms";

    private const int MostSamples = 200;

    public static string Kinds(LockingKind kind) =>
        kind == LockingKind.RouteLocking ? "kind = 'route-locking'" : "kind IN ('time-locking', 'approach-locking')";

    /// <summary>Those that came closest to their limit, or went furthest past it.</summary>
    public Task<List<TimerRecord>> TimersAsync(Scope scope, LockingKind kind, string? subject, int limit, CancellationToken cancel) =>
        WorstAsync<TimerRecord>(
            scope.On("time").And(Kinds(kind)).And("subject", subject, $"{Subject} = {{subject:String}}"),
            $"territory, site, {(kind == LockingKind.RouteLocking ? "switch" : "signal")}, kind, required_ms",
            "min(measured_ms) / required_ms",
            $"""
            {(kind == LockingKind.RouteLocking ? "switch" : "signal")} AS subject, required_ms / 1000 AS required_s,
            round({LimitMs}) / 1000 AS limit_s, min(measured_ms) / 1000 AS quickest_s
            """,
            "required_ms > 0",
            limit,
            cancel);

    /// <summary>Those with the longest throws.</summary>
    public Task<List<SwitchRecord>> SwitchesAsync(Scope scope, string? subject, int limit, CancellationToken cancel) =>
        WorstAsync<SwitchRecord>(
            scope.On("time").And("kind IN ('throw-to-normal', 'throw-to-reverse')").Equal("switch", subject),
            "territory, site, switch",
            "-max(measured_ms)",
            "round(avg(measured_ms)) / 1000 AS mean_s, max(measured_ms) / 1000 AS longest_s",
            "1",
            limit,
            cancel);

    /// <summary>
    /// An extreme is the same however often a row was stored, so the whole table is searched without the cost of FINAL. That can
    /// put forward one whose extreme was withdrawn, so twice as many as are wanted go on to be counted exactly.
    /// </summary>
    private async Task<List<T>> WorstAsync<T>(
        Where where, string key, string rank, string figures, string counts, int limit, CancellationToken cancel)
    {
        var standing = $"{where} AND {counts} AND NOT withdrawn";
        return await store.ClickHouse.RowsAsync<T>(
            where.In(
                $$"""
                SELECT {{key}}, {{figures}}, count() AS count,
                    arrayMap(taken -> CAST((taken.2, taken.3 / 1000), 'Tuple(time DateTime64(3), seconds Float64)'),
                        arrayReverse(groupArraySorted({{MostSamples}})((-toUnixTimestamp64Milli(time), time, measured_ms)))) AS samples
                FROM measurement_log FINAL
                WHERE {{standing}} AND ({{key}}) IN (
                    SELECT {{key}} FROM measurement_log WHERE {{standing}} GROUP BY ALL ORDER BY {{rank}}, {{key}} LIMIT 2 * {count:UInt32})
                GROUP BY {{key}} ORDER BY {{rank}}, {{key}} LIMIT {count:UInt32}
                """,
                ("count", limit)),
            cancel);
    }
}
