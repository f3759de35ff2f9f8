using Telemetry.Detection.Rules.Common;
using Telemetry.Model.Regulation;

namespace Telemetry.Detection.Plans;

/// <summary>The locks and track circuits that switches must have (236.207, .301, .302, .314, .408, .410).</summary>
internal static class SwitchChecks
{
    private const double SidingMph = 30;

    public static IEnumerable<PlanWarning> Run(Plan plan)
    {
        var signaledOut = plan.Territory.Signals.Select(signal => signal.InLieuOfLock?.Switch).ToHashSet();
        var inSections = plan.Territory.Sections.SelectMany(section => section.Tracks).ToHashSet();
        return plan.Territory.Switches.SelectMany(points =>
        {
            List<Route> routes = [.. plan.Layout.RoutesOver(points)];
            var controlled = points.Site.Kind == SiteKind.ControlledPoint || (points.Track is { } track && inSections.Contains(track))
                || routes.Exists(route => route.Signal.Site.Kind == SiteKind.ControlledPoint);
            return points.Kind == SwitchKind.Power ? PowerSwitch(points, routes)
                : points.Kind == SwitchKind.ElectricLock || points.Unlocked is not null || points.MechanicalLock
                    ? Lock(points, routes, controlled)
                : points.Locking is not null || (signaledOut.Contains(points) && !points.Site.IsInterlocking) ? []
                : Unlocked(points, plan.MphOver(points.Track, routes), controlled);
        });
    }

    private static IEnumerable<PlanWarning> PowerSwitch(Switch points, List<Route> routes)
    {
        var interlocked = points.Site.IsInterlocking;
        if (interlocked && routes.Count == 0)
            yield return PlanCheck.UnsignaledSwitch.Warn("0301-01", points, $"No signal has a route over power switch {points.Located()}.");

        if (points.Track is not { } track)
        {
            yield return PlanCheck.RouteLocking.Warn(interlocked ? "0302-01" : "0408-01", points,
                $"Power switch {points.Located()} is in no track circuit, so nothing locks it under a train. If it is, give its 'track'.");
        }
        else if (routes.Count > 0 && !routes.Exists(route => route.Tracks.Contains(track)))
        {
            // One route may hold a switch that it does not run over, to protect its flank, but some route must run over it.
            yield return PlanCheck.RouteLocking.Warn(interlocked ? "0302-02" : "0408-01", points,
                $"No route over power switch {points.Located()} has its track, {track.NameFrom(points.Site)}.");
        }
    }

    private static IEnumerable<PlanWarning> Lock(Switch points, List<Route> routes, bool controlled)
    {
        var mechanical = points.MechanicalLock && points.Kind == SwitchKind.Hand;
        if (points.Locking is not null || (mechanical ? !controlled : routes.Count > 0 && routes.TrueForAll(HasTime))) yield break;
        var basis = mechanical ? "0410-04" : points.Site.IsInterlocking ? "0314-04" : controlled ? "0410-03" : "236.207";
        yield return PlanCheck.LockTime.Warn(basis, points, $"The lock on switch {points.Located()} has no time or approach locking.");
    }

    private static bool HasTime(Route route) => route.Signal.Locking is not null;

    private static IEnumerable<PlanWarning> Unlocked(Switch points, double? mph, bool controlled)
    {
        var (basis, limit) = points.Site.IsInterlocking ? ("0314-01", Plan.Slow)
            : points.Track?.Siding == true ? ("0410-02", SidingMph)
            : ("0410-01", Plan.Slow);
        if (mph > limit && (points.Site.IsInterlocking || (controlled && !points.NoClearing)))
        {
            yield return PlanCheck.HandSwitch.Warn(basis, points,
                $"Hand switch {points.Located()} has no lock, and trains may pass it at {mph.Value.Spoken()} mph, over {limit.Spoken()}.");
        }
    }
}
