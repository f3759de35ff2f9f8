using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.FalseProceeds;

/// <summary>
/// false-proceed.crossing (236.311): at an automatic interlocking, shows proceed, even restricting, despite an occupied track of a
/// conflicting route inside the limits. The route's own tracks are left to false-proceed.occupied.
/// </summary>
internal static class FalseProceedCrossing
{
    public static void Watch(Plant plant, Signal signal)
    {
        if (signal.Site.Kind != SiteKind.AutomaticInterlocking) return;
        var crossed = signal.Routes.ToDictionary(route => route, route => Crossed(plant, route));
        if (crossed.Values.All(tracks => tracks.Count == 0)) return;

        var fouled = plant.OnLinedRoute(signal, route => plant.AnyOccupied(crossed[route]));
        ShowsDespite.Watch(plant, signal, plant.Proceed(signal), fouled, (start, shown) =>
        {
            var (route, track) = signal.Routes.SelectMany(route => crossed[route], (route, track) => (route, track))
                .First(pair => plant.Lined(pair.route).IsTrue && plant.Occupied(pair.track).IsTrue);
            var summary = $"Signal {signal.Located()} showed {shown.Name} while track {track.NameFrom(signal.Site)}, "
                + "on a conflicting route through the interlocking, was occupied.";
            return new Claim(Rule.FalseProceedCrossing, signal, start, summary).Citing(route).Citing(track).Naming(plant, track);
        }, SlowTracks.Among(plant, signal.Routes, route => crossed[route]));
    }

    /// <summary>A route's last track, unless it is its only one, runs on to the next signal, far beyond the limits.</summary>
    private static List<Track> Crossed(Plant plant, Route route) =>
    [
        .. plant.Layout.ConflictsOf(route).Where(other => other.Signal.Site == route.Signal.Site)
            .SelectMany(other => Layout.InsideLimits(other).Where(track => other.Tracks.Count == 1 || track != other.Tracks[^1]))
            .Except(route.Tracks),
    ];
}
