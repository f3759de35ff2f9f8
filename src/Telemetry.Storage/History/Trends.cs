using Telemetry.Model.Serialization;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Queries;

namespace Telemetry.Storage.History;

/// <param name="EarlierS">Where the line through its quickest releases begins.</param>
/// <param name="LatestS">Where that line ends.</param>
/// <param name="ReachesLimit">When the line would cross the limit.</param>
internal sealed record TimerDrift(
    string Territory, string Site, string Subject, MeasurementKind Kind, double RequiredS, double LimitS, Moment Since, double EarlierS,
    double LatestS, Moment ReachesLimit);

/// <param name="Earlier">Episodes from <paramref name="WatchedFrom"/> until <paramref name="RecentFrom"/>.</param>
internal sealed record WorseningTrack(
    string Territory, string Site, string Track, Moment WatchedFrom, Moment RecentFrom, int Earlier, int Recent);

/// <summary>Finds what has not failed yet, but is heading that way. docs/console.md gives the reasoning.</summary>
internal sealed class Trends(Store store)
{
    private const long TimerWindow = 90 * Times.Day;
    private const long TrackWindow = 35 * Times.Day;
    private const long Episode = 10 * Times.Minute;
    private const double RecentShare = 0.2;
    private const int FewestPoints = 5;
    private const int Most = 100;

    /// <summary>
    /// A release can come later than its timer but never sooner, so only the quickest of each day tell of the timer. A line is fitted
    /// over the whole window and over its last fortnight, as a long steady past would flatten a new drift.
    /// </summary>
    public Task<List<TimerDrift>> DriftingTimersAsync(Scope scope, long first, long last, CancellationToken cancel)
    {
        const string Kinds = "kind IN ('route-locking', 'time-locking', 'approach-locking') AND required_ms > 0";
        const string Owner = "territory, site, if(kind = 'route-locking', switch, signal) AS subject, kind, required_ms";
        var (from, where) = (Math.Max(first, last - TimerWindow), MeasurementHistory.Place(scope));

        // With too few days for a line, the time that there is makes thirty periods.
        var periods = last - from >= FewestPoints * Times.Day
            ? $$"""
                SELECT {{Owner}}, toFloat64(toUnixTimestamp(day) * 1000 - {from:Int64}) AS at, toFloat64(min(quickest_sound_ms)) AS quickest
                FROM measurement_days WHERE {{where}} AND {{Kinds}} AND at BETWEEN -{{Times.Day}} AND {span:Int64} GROUP BY ALL
                """
            : $$"""
                SELECT {{Owner}}, toFloat64(min(toUnixTimestamp64Milli(time)) - {from:Int64}) AS at, toFloat64(min(measured_ms)) AS quickest
                FROM measurement_log WHERE {{where}} AND {{Kinds}} AND NOT withdrawn AND measured_ms >= {{MeasurementHistory.LimitMs}}
                    AND time BETWEEN fromUnixTimestamp64Milli({from:Int64}) AND fromUnixTimestamp64Milli({from:Int64} + {span:Int64})
                GROUP BY territory, site, subject, kind, required_ms, intDiv(toUnixTimestamp64Milli(time), 1 + intDiv({span:Int64}, 30))
                """;

        // One far over its time was waiting for a person. The slope must be five standard errors below zero.
        return store.ClickHouse.RowsAsync<TimerDrift>(
            where.In(
                $$"""
                WITH simpleLinearRegression(at, assumeNotNull(quickest)) AS line, corr(at, assumeNotNull(quickest)) AS fit,
                    {{MeasurementHistory.LimitMs}} AS limit_ms, (limit_ms - line.2) / line.1 AS crossing,
                    line.1 * min(at) + line.2 AS earlier, line.1 * max(at) + line.2 AS latest
                SELECT territory, site, subject, kind, required_ms / 1000 AS required_s, round(limit_ms) / 1000 AS limit_s,
                    fromUnixTimestamp64Milli({from:Int64} + toInt64(min(at))) AS since,
                    round(earlier / 1000, 1) AS earlier_s, round(latest / 1000, 1) AS latest_s,
                    fromUnixTimestamp64Milli({from:Int64} + toInt64(ifNotFinite(crossing, 0))) AS reaches_limit
                FROM ({{periods}}) ARRAY JOIN [{{2 * TimerWindow}}, {{14 * Times.Day}}] AS reach
                WHERE quickest <= if(kind = 'route-locking', 3, 1.25) * required_ms AND at >= {span:Int64} - reach
                GROUP BY territory, site, subject, kind, required_ms, reach
                HAVING count() >= {{FewestPoints}} AND fit < 0 AND fit * fit * (count() - 2) >= 25 * (1 - fit * fit)
                    AND if(kind = 'route-locking', earlier - latest >= 0.1 * required_ms,
                        earlier - latest >= 0.02 * required_ms AND latest < required_ms)
                    AND crossing - max(at) <= {{TimerWindow}}
                ORDER BY reaches_limit LIMIT 1 BY territory, site, subject, kind, required_ms LIMIT {{Most}}
                """,
                ("from", from), ("span", last - from)),
            cancel);
    }

    /// <summary>
    /// Tracks with more of their losses of shunt in the last fifth of the time than chance would give one time in a hundred.
    /// </summary>
    public async Task<List<WorseningTrack>> WorseningTracksAsync(Scope scope, long last, CancellationToken cancel)
    {
        var where = (scope with { From = last - TrackWindow, To = last + 1 }).On("start");

        // A territory that came on line lately has no quiet past to be compared with.
        var tracks = await store.ClickHouse.RowsAsync<WorseningTrack>(
            where.In($$"""
                WITH toUnixTimestamp64Milli(start) AS at, intDiv(at, {{Episode}}) AS episode,
                    greatest({from:Int64}, toUnixTimestamp64Milli(first_heard)) AS watched,
                    toInt64({to:Int64} - ({to:Int64} - watched) / {{(int)(1 / RecentShare)}}) AS lately
                SELECT territory, site, subject AS track, fromUnixTimestamp64Milli(watched) AS watched_from,
                    fromUnixTimestamp64Milli(lately) AS recent_from,
                    uniqExactIf(episode, at < lately) AS earlier, uniqExactIf(episode, at >= lately) AS recent
                FROM finding_log AS found FINAL
                LEFT JOIN (SELECT territory, min(first_event) AS first_heard FROM unit_log GROUP BY ALL) AS heard USING territory
                WHERE {{where}} AND rule = 'loss-of-shunt' AND NOT withdrawn
                GROUP BY ALL HAVING recent >= 4 ORDER BY recent DESC, 1, 2, 3
                """),
            cancel);
        return [.. tracks.Where(track => ChanceOfAtLeast(track.Recent, track.Recent + track.Earlier) < 0.01).Take(Most)];
    }

    /// <summary>The binomial tail, summed by logarithms so that thousands of episodes do not underflow.</summary>
    private static double ChanceOfAtLeast(int recent, int all)
    {
        var (chance, term) = (0.0, all * Math.Log(RecentShare));
        for (var count = all; count >= recent; count--)
        {
            chance += Math.Exp(term);
            term += Math.Log(count * (1 - RecentShare) / ((all - count + 1) * RecentShare));
        }

        return chance;
    }
}
