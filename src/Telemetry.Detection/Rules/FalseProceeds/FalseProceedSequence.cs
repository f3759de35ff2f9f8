using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.FalseProceeds;

/// <summary>
/// false-proceed.sequence (236.24, .310): shows better than approach while its route's next signal shows stop, for longer than
/// the change could take to reach it.
/// </summary>
internal static class FalseProceedSequence
{
    public static void Watch(Plant plant, Signal signal)
    {
        if (signal.Routes.TrueForAll(route => route.Next is null)) return;
        var stopAhead = plant.OnLinedRoute(signal, route => route.Next is { } next ? !plant.Proceed(next) : !plant.Circuit.Always);
        var noWarning = plant.BetterThan(plant.Territory.Aspects["approach"], signal);
        Holds.LongerThan(signal.Site.Timing.Propagation, plant, noWarning & stopAhead, start =>
        {
            var route = signal.Routes.First(route => plant.Lined(route).IsTrue && route.Next is { } next && plant.Proceed(next).IsFalse);
            var next = route.Next!;
            var summary = $"Signal {signal.Located()} showed {plant.Showing(signal).Name} "
                + $"while the next signal, {next.NameFrom(signal.Site)}, showed stop.";
            var basis = next.Site.Kind == SiteKind.AutomaticBlock ? "236.24" : "236.310";
            return new Claim(Rule.FalseProceedSequence, signal, start, summary) { Basis = basis }.Citing(route).Citing(next);
        });
    }
}
