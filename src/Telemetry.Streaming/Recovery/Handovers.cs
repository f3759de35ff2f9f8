using Telemetry.Detection.History;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Streaming.Recovery;

/// <summary>Works out where a pass changes judges, and what each new judge inherits from outside the pass.</summary>
internal static class Handovers
{
    /// <summary>
    /// The findings that another release or territory left open are taken from the store, since it was not this pass that raised
    /// them. At a change of version, the pass's own are carried over as well.
    /// </summary>
    public static async Task<List<Handover>> AfterAsync(StoredHistory history, StartingPoint start)
    {
        var (settled, versions) = (history.Bounds.SettledThrough, start.Versions);
        var times = versions.Skip(1).Select(version => version.From).Union([settled])
            .Where(time => time > start.Time && time < (history.LeftAt ?? long.MaxValue)).Order().ToList();
        var stored = times is [] ? [] : await history.FindingsAsync(times[0], times[^1]);
        List<Handover> handovers = [];
        foreach (var time in times)
        {
            var (before, next) = (handovers.LastOrDefault()?.Territory ?? versions[0].Territory, InForceAfter(time, versions));
            var others = stored.Where(row => time == settled || (next.HasSiteOf(row.Finding) && !before.HasSiteOf(row.Finding)));
            handovers.Add(new Handover(time, next, OpenAt(time, others)) { MovedIn = await MovedInAsync(history, before, next, time) });
        }

        return handovers;
    }

    public static List<Finding> OpenAt(long time, IEnumerable<StoredFinding> stored) =>
    [
        .. stored.Where(row => row.JudgedAt != StoredFinding.ByWallClock).Select(row => row.Finding)
            .Where(finding => finding.WithdrawnReason is null && finding.Start <= time && !(finding.End <= time)),
    ];

    private static Territory InForceAfter(long time, List<TerritoryVersion> versions) =>
        (versions.FindLast(version => version.From <= time) ?? versions[0]).Territory;

    /// <summary>What was known of the trains at some new sites, and had been learned of them, where they were last listed.</summary>
    private static async Task<List<Checkpoint>> MovedInAsync(StoredHistory history, Territory before, Territory next, long time)
    {
        List<Checkpoint> known = [];
        var homes = new RecorderHomes(history);
        var added = next.Sites.Where(site => !before.Recorders.Exists(recorder => recorder.Unit == site.Unit));
        foreach (var sites in added.GroupBy(site => site.Unit))
        {
            if (await homes.BeforeAsync(sites.Key, time) is not { } home) continue;
            var former = await homes.OpenAsync(home, [sites.Key]);
            var start = await new StartingPoints(former).FindAsync(former.Bounds.Clip(time - 1), known: []);
            if (start.Time >= time) continue;
            var pass = await HistoryPass.BeginAsync(former, start, after: time, baseline: null);
            await pass.ReadThroughAsync(time, now: time);
            var theirs = pass.Settle(time).Judged.Of([.. sites.Select(site => site.Id)], sites.Key);

            // Where it had no checkpoint to start from, retention may have left it fewer readings than the new territory has.
            known.Add(start.Kind == StartKind.FromReadings || start.MayLackValues ? theirs with { Units = [] } : theirs);
        }

        return known;
    }
}
