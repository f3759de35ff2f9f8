using Telemetry.Detection.Plants;
using Telemetry.Model.Regulation;

namespace Telemetry.Detection.Plans;

/// <summary>Checks a territory against Part 236 from its file alone. What the file does not say is not held against it.</summary>
internal sealed class Plan
{
    /// <summary>Restricted and slow speed.</summary>
    public const double Slow = 20;

    private readonly ILookup<Signal?, Route> _leadingTo;

    private Plan(Territory territory)
    {
        (Territory, Layout) = (territory, new Layout(territory));
        _leadingTo = territory.Routes.ToLookup(route => route.Next);
    }

    public Territory Territory { get; }

    public Layout Layout { get; }

    public static IEnumerable<PlanWarning> Check(Territory territory)
    {
        var plan = new Plan(territory);
        return SwitchChecks.Run(plan).Concat(SignalChecks.Run(plan)).Concat(RouteChecks.Run(plan)).Concat(LengthChecks.Run(plan))
            .Where(warning => !territory.Disabled.Contains(warning.Check.Name)).Distinct()
            .OrderBy(warning => territory.Sites.IndexOf(warning.Subject.Site));
    }

    /// <summary>Home signals at the territory's edge, whose approach signals would be in no file, or in another.</summary>
    public static IEnumerable<Signal> Unchecked(Territory territory) =>
        territory.Disabled.Contains(PlanCheck.ApproachSignal.Name) ? [] : SignalChecks.AtTheEdge(new Plan(territory));

    /// <summary>It has an aspect that is, or may be, better than restricting.</summary>
    public static bool CanBeFavorable(Signal signal) => signal.Aspects.Any(entry => entry.Aspect.Kind > AspectKind.Restricting);

    public IEnumerable<Route> RoutesTo(Signal signal) => _leadingTo[signal];

    /// <summary>The lower of the track's own limit and the fastest aspect of the routes; null if the file gives neither.</summary>
    public double? MphOver(Track? track, IEnumerable<Route> routes)
    {
        var aspects = routes.SelectMany(route => route.Signal.Aspects, (_, entry) => entry.Aspect).ToList();
        var signaled = aspects.Exists(aspect => aspect.Kind == AspectKind.Proceed) ? null : aspects.Max(aspect => (double?)aspect.Mph);
        return new[] { signaled, track?.Mph ?? Territory.Mph, track?.RestrictedSpeed == true ? Slow : null }.Min();
    }
}
