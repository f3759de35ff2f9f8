using Telemetry.Model.Serialization;
using Telemetry.Storage.Connections;
using Telemetry.Storage.Queries;

namespace Telemetry.Storage.History;

internal enum Bucket { Minute, Hour, Day, Week, Month, Year }

internal sealed record PeriodCount(Moment From, Moment To, long Critical, long Warning, long Info);

internal sealed record RuleCount(string Rule, Severity Severity, long Count);

internal sealed record SiteCount(string Territory, string Site, long Critical, long Warning, long Info);

/// <summary>Periods with no finding are left out, and so are all but the worst sites.</summary>
internal sealed record FindingCounts(long Total, Bucket Bucket, List<PeriodCount> Periods, List<RuleCount> Rules, List<SiteCount> Sites);

/// <param name="LongestS">Its longest loss of shunt.</param>
internal sealed record TrackRecord(
    string Territory, string Site, string Track, long TrainsLost, long LossesOfShunt, long Unexplained, double? LongestS, Moment Latest);

/// <summary>Counts and ranks findings.</summary>
internal sealed class FindingHistory(Store store)
{
    private const int WorstSites = 15;

    private const string BySeverity =
        "countIf(severity = 'critical') AS critical, countIf(severity = 'warning') AS warning, countIf(severity = 'info') AS info";

    /// <param name="zone">Where the days begin.</param>
    public async Task<FindingCounts> CountAsync(FindingFilter filter, string zone, CancellationToken cancel)
    {
        var where = filter.Where;
        var found = $"FROM finding_log FINAL WHERE {where}";
        var sites = store.ClickHouse.RowsAsync<SiteCount>(
            where.In(
                $"SELECT territory, site, {BySeverity} {found} GROUP BY ALL ORDER BY critical DESC, count() DESC, 1, 2 LIMIT {WorstSites}"),
            cancel);
        var rules = await store.ClickHouse.RowsAsync(
            where.In($"""
                SELECT rule, severity, count() AS count, toUnixTimestamp64Milli(min(start)) AS first,
                    toUnixTimestamp64Milli(max(start)) AS last
                {found} GROUP BY ALL ORDER BY count DESC, rule
                """),
            row => (Count: row.As<RuleCount>(), First: row.Whole("first"), Last: row.Whole("last")),
            cancel);

        var span = rules.Count == 0
            ? 0
            : (filter.Scope.To ?? rules.Max(rule => rule.Last)) - (filter.Scope.From ?? rules.Min(rule => rule.First));
        var bucket = BucketFor(span);
        var periods = await store.ClickHouse.RowsAsync<PeriodCount>(
            where.In(
                $$"""
                SELECT toDateTime64(dateTrunc('{{bucket.Word()}}', start, {zone:String}), 0, {zone:String}) AS `from`,
                    `from` + INTERVAL 1 {{bucket.Word()}} AS `to`, {{BySeverity}}
                {{found}} GROUP BY ALL ORDER BY `from`
                """,
                ("zone", zone)),
            cancel);
        return new FindingCounts(rules.Sum(rule => rule.Count.Count), bucket, periods, [.. rules.Select(rule => rule.Count)], await sites);
    }

    /// <summary>A lost train outranks any number of lesser faults.</summary>
    public Task<List<TrackRecord>> WorstTracksAsync(Scope scope, int limit, CancellationToken cancel)
    {
        var where = scope.On("start");
        return store.ClickHouse.RowsAsync<TrackRecord>(
            where.In(
                $$"""
                SELECT territory, site, subject AS track, countIf(rule = 'train-lost') AS trains_lost,
                    countIf(rule = 'loss-of-shunt') AS losses_of_shunt, countIf(rule = 'unexplained-occupancy') AS unexplained,
                    maxIf(measured, rule = 'loss-of-shunt') AS longest_s, max(start) AS latest
                FROM finding_log FINAL WHERE {{where}} AND NOT withdrawn
                    AND rule IN ('train-lost', 'loss-of-shunt', 'unexplained-occupancy')
                GROUP BY ALL ORDER BY trains_lost DESC, count() DESC, latest DESC LIMIT {count:UInt32}
                """,
                ("count", limit)),
            cancel);
    }

    private static Bucket BucketFor(long span) => span switch
    {
        <= 2 * Times.Hour => Bucket.Minute,
        <= 4 * Times.Day => Bucket.Hour,
        <= 120 * Times.Day => Bucket.Day,
        <= 730 * Times.Day => Bucket.Week,
        <= 3650 * Times.Day => Bucket.Month,
        _ => Bucket.Year,
    };
}
