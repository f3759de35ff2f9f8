using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.RouteRelease;

/// <summary>
/// route-release.under-signal (236.207, .307, .314, .410): a power or electric-lock switch is released while a signal over it
/// shows proceed and has for settle; or it is unlocked under that signal, and that holds.
/// </summary>
internal sealed class ReleaseUnderSignal : ReleaseWatch<int>
{
    private const int NoRoute = -1;

    private readonly Route[] _routes;
    private readonly Fact[] _lined;
    private readonly Fact[] _proceed;
    private readonly Measurement[] _meters;
    private readonly Holds _unlockedUnderSignal;

    private ReleaseUnderSignal(Plant plant, Switch points) : base(plant, points)
    {
        _routes = [.. plant.Layout.RoutesOver(points)];
        (_lined, _proceed) = (_routes.Facts(plant.Lined), _routes.Facts(route => plant.Proceed(route.Signal)));
        _meters = Array.ConvertAll(_routes, route => plant.Meter(points.Site, route, points) with
        {
            Kind = MeasurementKind.IndicationLocking,
            Required = (points.Locking ?? route.Signal.Locking)?.Time ?? 0,
        });
        var underSignal = plant.Circuit.Any(_routes.Facts(plant.Proceed));
        _unlockedUnderSignal = Holds.LongerThan(points.Site.Timing.Settle, plant, Machine.Unlocked & underSignal,
            start => Describe(new Release(start, Thrown: false), _routes.First(route => plant.Proceed(route).IsTrue), through: null));
        ListenForReleases();
    }

    public static void Watch(Plant plant, Switch points)
    {
        if (points.Kind != SwitchKind.Hand && plant.Layout.RoutesOver(points).Count > 0) _ = new ReleaseUnderSignal(plant, points);
    }

    /// <summary>Moving the points unlines the route, so what counts is how it was lined a moment before.</summary>
    protected override int Observe()
    {
        for (var route = 0; route < _routes.Length; route++)
        {
            if (_lined[route].Before == Truth.True && _proceed[route].HasStoodSince(Now - Switch.Site.Timing.Settle)) return route;
        }

        return NoRoute;
    }

    protected override void Judge(Release release, in int seen)
    {
        if (seen == NoRoute) return;
        Plant.Measure(_meters[seen] with { Time = release.At });
        if (release.Thrown || _lined[seen].IsFalse) Raise(Describe(release, _routes[seen], through: release.At) with { End = Now });
        else _unlockedUnderSignal.RaiseAtOnce();
    }

    private Claim Describe(Release release, Route route, long? through)
    {
        var summary = $"Switch {Switch.Located()} was {Phrases.Released(release.Thrown)} "
            + $"while signal {route.Signal.NameFrom(Switch.Site)} showed proceed over it.";
        var basis = Switch.Kind == SwitchKind.Power ? "0307-06"
            : Switch.Site.IsInterlocking ? "0314-03"
            : Switch.Site.Kind == SiteKind.ControlledPoint ? "0410-06"
            : "236.207";
        return new Claim(Rule.ReleaseUnderSignal, Switch, release.At, summary) { Basis = basis }.Citing(route, through);
    }
}
