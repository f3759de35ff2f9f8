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
            var share = span with { First = Math.Max(span.First, home.Since + 1), Last = Math.Min(span.Last, leftAt) };
            if (!wasMissing && share.First <= share.Last) shares.Add((home, share));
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
