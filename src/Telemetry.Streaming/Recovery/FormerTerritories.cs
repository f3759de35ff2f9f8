using Telemetry.Streaming.Ownership;

namespace Telemetry.Streaming.Recovery;

/// <summary>A late event from a time when its recorder was not in the territory is judged in the one that it then belonged to.</summary>
internal static class FormerTerritories
{
    /// <summary>Each such territory as it was, with its share of the late events.</summary>
    public static async Task<List<(StoredHistory Former, RebuildCauses Causes)>> OfAsync(StoredHistory history, List<LateSpan> late)
    {
        if (late is [] || history.Hearings.FormerNames is []) return [];
        var (homes, versions) = (new RecorderHomes(history), await history.VersionsFromAsync(late[0].First - 1));
        List<(RecorderHome Home, LateSpan Span)> shares = [];
        foreach (var span in late)
        {
            var unit = history.Names[span.Unit];
            foreach (var (after, through) in AbsencesOf(unit, versions, history.Bounds.InForceFrom))
                shares.AddRange(await ShareAsync(history, homes, span with { First = Math.Max(span.First, after + 1) }, through));
        }

        List<(StoredHistory, RebuildCauses)> formers = [];
        foreach (var alike in shares.GroupBy(share => (share.Home.Territory, share.Home.DroppedAt, share.Home.LeftAt)))
        {
            var causes = new RebuildCauses();
            foreach (var (_, span) in alike) causes.Add(span);
            List<string> units = [.. alike.Select(share => history.Names[share.Span.Unit]).Distinct()];
            formers.Add((await homes.OpenAsync(alike.First().Home, units), causes));
        }

        return formers;
    }

    /// <summary>
    /// A site that is being moved may be in two territories for a while, and each would raise its new findings under its own name. The
    /// one that has followed a finding furthest raises it.
    /// </summary>
    public static void RaiseEachOnce(List<Rejudgment> stretches)
    {
        var raised = stretches.SelectMany(stretch => stretch.NewFindings(), (stretch, finding) => (stretch, finding));
        foreach (var same in raised.GroupBy(one => one.finding.Verdict.Key).ToList())
        {
            var keeper = same.MaxBy(one => (one.finding.Verdict.IsOpen, one.finding.At)).stretch;
            foreach (var (stretch, _) in same.Where(one => !ReferenceEquals(one.stretch, keeper))) stretch.LeftAlone.Add(same.Key);
        }
    }

    /// <summary>Goes back through the recorder's homes, from the one that it left at a time, until the span is used up.</summary>
    private static async Task<List<(RecorderHome, LateSpan)>> ShareAsync(
        StoredHistory history, RecorderHomes homes, LateSpan span, long leftAt)
    {
        List<(RecorderHome, LateSpan)> shares = [];
        for (var isLast = true; span.First <= Math.Min(span.Last, leftAt); isLast = false)
        {
            if (await homes.BeforeAsync(history.Names[span.Unit], leftAt) is not { } home) break;

            // A recorder that was only missing from this territory's file belonged to none meanwhile.
            var wasMissing = isLast && home.Territory == history.Name && leftAt > history.Bounds.InForceFrom;
            if (!wasMissing && home.Since < leftAt)
            {
                shares.Add((home, span with { Last = Math.Min(span.Last, leftAt) }));
                // The recorder may have come to this home in another state than was thought.
                if (span.Last <= home.Since) shares.Add((home, span with { First = home.Since + 1, Last = home.Since + 1 }));
            }

            leftAt = home.Since;
        }

        return shares;
    }

    private static IEnumerable<(long After, long Through)> AbsencesOf(string unit, List<TerritoryVersion> versions, long inForceFrom)
    {
        long? since = inForceFrom == Times.Never ? null : Times.Never;
        foreach (var (from, territory) in versions)
        {
            var isListed = territory.Recorders.Exists(recorder => recorder.Unit == unit);
            var isSuperseded = versions.Exists(next => next.From > from && next.From <= inForceFrom);
            if (!isListed) since ??= from;
            if (!isListed || isSuperseded || since is not { } after) continue;
            yield return (after, Math.Max(from, inForceFrom));
            since = null;
        }
    }
}
