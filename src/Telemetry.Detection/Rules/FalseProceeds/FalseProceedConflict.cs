using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.FalseProceeds;

/// <summary>
/// false-proceed.conflict (236.204, .308, .403, .404): two signals show proceed on conflicting routes, and it holds. Two
/// restricting aspects are allowed if every track that they share is one of restricted speed.
/// </summary>
internal static class FalseProceedConflict
{
    public static void WatchAll(Plant plant)
    {
        var done = new HashSet<Signal>();
        foreach (var signal in plant.Territory.Signals)
        {
            done.Add(signal);
            var conflicts = signal.Routes.SelectMany(plant.Layout.ConflictsOf, (mine, theirs) => new { Mine = mine, Theirs = theirs });
            foreach (var pairs in conflicts.Where(pair => !done.Contains(pair.Theirs.Signal)).GroupBy(pair => pair.Theirs.Signal))
                Watch(plant, [.. pairs.Select(pair => new Pair(pair.Mine, pair.Theirs, BothShown(plant, pair.Mine, pair.Theirs)))]);
        }
    }

    private static Fact BothShown(Plant plant, Route a, Route b) => plant.Circuit.All([
        plant.Proceed(a),
        plant.Proceed(b),
        a.SharesOnlyRestrictedTrack(b) ? plant.Favorable(a.Signal) | plant.Favorable(b.Signal) : plant.Circuit.Always,
    ]);

    private static void Watch(Plant plant, Pair[] pairs)
    {
        var settle = Math.Max(pairs[0].A.Signal.Site.Timing.Settle, pairs[0].B.Signal.Site.Timing.Settle);
        Holds.LongerThan(settle, plant, plant.Circuit.Any(pairs.Facts(pair => pair.Shown)), start =>
        {
            var (a, b, _) = pairs.First(pair => pair.Shown.IsTrue);
            var (first, last) = plant.Proceed(a).TookValueAfter(plant.Proceed(b)) ? (b, a) : (a, b);
            var summary = $"Signal {last.Signal.Located()} showed {plant.Showing(last.Signal).Name} while signal "
                + $"{first.Signal.NameFrom(last.Signal.Site)} showed {plant.Showing(first.Signal).Name} on a conflicting route.";
            return new Claim(Rule.FalseProceedConflict, last.Signal, start, summary) { Basis = Basis(last, first) }.Citing(a).Citing(b);
        }, () => Math.Max(0, TimeToTumble(plant, pairs) - settle));
    }

    /// <summary>An automatic signal that was at proceed first learns of the opposing route only through the line circuits.</summary>
    private static long TimeToTumble(Plant plant, Pair[] pairs)
    {
        var (a, b, _) = Array.Find(pairs, static pair => pair.Shown.IsTrue)!;
        return Math.Max(TimeToTumble(plant, a, against: b), TimeToTumble(plant, b, against: a));
    }

    private static long TimeToTumble(Plant plant, Route route, Route against) =>
        route.Signal.IsAutomatic && !plant.Proceed(route).TookValueAfter(plant.Proceed(against)) ? route.Signal.Site.Timing.Propagation : 0;

    private static string Basis(Route route, Route other)
    {
        var (site, otherSite) = (route.Signal.Site, other.Signal.Site);
        return site.Kind == SiteKind.AutomaticBlock || otherSite.Kind == SiteKind.AutomaticBlock ? "236.204"
            : site.IsInterlocking ? "0308-01"
            : site != otherSite ? "0404-01"
            : route.SharesOnlyRestrictedTrack(other) ? "0403-02"
            : "0403-01";
    }

    private sealed record Pair(Route A, Route B, Fact Shown);
}
