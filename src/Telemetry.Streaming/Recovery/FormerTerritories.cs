using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Streaming.Recovery;

/// <summary>A late event from a time when its recorder was not in the territory is judged in the one that it then belonged to.</summary>
internal static class FormerTerritories
{
    /// <summary>Each such territory as it was, with its share of the late events.</summary>
    public static async Task<List<(StoredHistory Former, RebuildCauses Causes)>> OfAsync(StoredHistory history, List<LateSpan> late)
    {
        if (late is [] || history.Hearings.FormerNames is not [_, ..] names) return [];
        var versions = await history.VersionsFromAsync(late[0].First - 1);
        var claims = await history.Store.States.ClaimsAsync(history.Cancel);
        var absences = late
            .SelectMany(span => AbsencesOf(history.Names[span.Unit], versions, history.Bounds.InForceFrom), (span, away) => (span, away))
            .Where(one => one.span.Last > one.away.After && one.span.First <= one.away.Through).ToLookup(one => one.away, one => one.span);

        List<(StoredHistory, RebuildCauses)> formers = [];
        foreach (var absence in absences)
        {
            // Of several names in turn, each judged until the next came into force.
            var (after, through) = absence.Key;
            foreach (var name in names.OrderByDescending(name => InForceFrom(claims, name)))
            {
                var theirs = absence.Where(span => span.First <= through).ToList();
                var former = await history.FormerAsync(name, [.. theirs.Select(span => history.Names[span.Unit])], after, through);
                if (former is null) continue;

                var causes = new RebuildCauses();
                foreach (var span in theirs)
                    causes.Add(new LateSpan(span.Unit, Math.Max(span.First, after + 1), Math.Min(span.Last, through)));
                formers.Add((former, causes));
                if (InForceFrom(claims, name) != Times.Never) through = Math.Min(through, InForceFrom(claims, name));
            }
        }

        return formers;
    }

    private static long InForceFrom(IReadOnlyDictionary<string, OwnershipClaim> claims, string name) =>
        claims.GetValueOrDefault(name)?.InForceFrom ?? Times.Never;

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
