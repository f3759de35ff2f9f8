using Telemetry.Detection.Rules.Common;
using Telemetry.Model.Regulation;

namespace Telemetry.Detection.Plans;

/// <summary>The locking and the approach signals that home signals must have (236.302, .305, .310, .407, .408, .410).</summary>
internal static class SignalChecks
{
    private const double JointFeet = 13;

    public static IEnumerable<PlanWarning> Run(Plan plan) =>
        plan.Territory.Signals.SelectMany(signal => Locking(signal).Concat(ApproachSignal(plan, signal)));

    public static IEnumerable<Signal> AtTheEdge(Plan plan) =>
        plan.Territory.Signals.Where(signal => IsAtTheEdge(plan, signal) && LacksApproachSignal(plan, signal));

    private static IEnumerable<PlanWarning> Locking(Signal signal)
    {
        var (interlocked, controlled) = (signal.Site.IsInterlocking, signal.Site.Kind == SiteKind.ControlledPoint);
        if (signal.InLieuOfLock is { Locking: null } inLieu)
        {
            yield return PlanCheck.LockTime.Warn("0410-05", signal,
                $"Signal {signal.Located()} stands in for a lock on switch {inLieu.Switch.Id}, but has no time to run before it clears.");
        }

        var changeable = signal.Routes.Exists(route => route.Switches.Count + route.Enters.Count > 0);
        if (signal is { Locking: null, InLieuOfLock: null } && (interlocked ? Plan.CanBeFavorable(signal) : controlled && changeable))
        {
            yield return PlanCheck.SignalLocking.Warn(interlocked ? "0305-01" : "0407-01", signal,
                $"Signal {signal.Located()} has no time or approach locking, so its route could change in the face of a train.");
        }

        var powered = signal.Routes.SelectMany(route => route.Switches).Any(entry => entry.Switch.Kind == SwitchKind.Power);
        if (powered && signal.JointFeet > JointFeet)
        {
            yield return PlanCheck.RouteLocking.Warn(interlocked ? "0302-02" : "0408-03", signal,
                $"Route locking begins {signal.JointFeet.Value.Spoken()} ft past signal {signal.Located()}; the most allowed is 13 ft.");
        }
    }

    private static IEnumerable<PlanWarning> ApproachSignal(Plan plan, Signal home)
    {
        if (LacksApproachSignal(plan, home) && !IsAtTheEdge(plan, home))
        {
            yield return PlanCheck.ApproachSignal.Warn("0310-01", home,
                $"Home signal {home.Located()} has no approach signal: no route has it as 'next'.");
        }

        var before = plan.RoutesTo(home).Select(route => route.Signal).Distinct().ToList();
        var fixedOnly = before.Count > 0 && before.TrueForAll(signal =>
            signal.Site.Kind == SiteKind.AutomaticBlock && signal.Aspects.All(entry => entry.Aspect.Kind <= AspectKind.Approach));
        if (NeedsApproachSignal(plan, home) && fixedOnly && home.Routes.Max(route => plan.MphOver(route.Tracks[0], [route])) > Plan.Slow)
        {
            yield return PlanCheck.ApproachSignal.Warn("0310-02", home,
                $"Signal {before[0].NameFrom(home.Site)} can never show better than approach, "
                + $"so it tells nothing of home signal {home.Located()}, where the speed is over 20 mph.");
        }
    }

    private static bool IsAtTheEdge(Plan plan, Signal home) => home.Approach.Count == 0 || home.Approach.Any(track => track.Entry)
        || plan.Territory.Routes.Any(route => route.Exit && home.Approach.Contains(route.Tracks[^1]) && LeadsAway(route, home));

    /// <summary>It runs past the back of the signal, so trains that come in by its exit face that signal.</summary>
    private static bool LeadsAway(Route exit, Signal home) => home.Routes.Exists(route => exit.Tracks.Contains(route.Tracks[0]));

    private static bool LacksApproachSignal(Plan plan, Signal home) => NeedsApproachSignal(plan, home) && !plan.RoutesTo(home).Any();

    /// <summary>Sidings are exempt, and so is the way out of a yard at slow speed.</summary>
    private static bool NeedsApproachSignal(Plan plan, Signal home) =>
        home.Site.Kind != SiteKind.AutomaticBlock && home.InLieuOfLock is null
        && !(home.Approach is [var nearest, ..] && (nearest.Siding || plan.MphOver(nearest, []) <= Plan.Slow));
}
