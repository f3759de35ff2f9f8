using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.FalseProceeds;

/// <summary>false-proceed.occupied (236.201, .205, .311, .402): shows favorable despite an occupied track in its lined route.</summary>
internal static class FalseProceedOccupied
{
    public static void Watch(Plant plant, Signal signal)
    {
        var blocked = plant.OnLinedRoute(signal, route => plant.AnyOccupied(route.Tracks));
        ShowsDespite.Watch(plant, signal, plant.Favorable(signal), blocked, (start, shown) =>
        {
            var (route, track) = signal.Routes.Where(route => plant.Lined(route).IsTrue)
                .SelectMany(route => route.Tracks, (route, track) => (route, track))
                .Where(pair => plant.Occupied(pair.track).IsTrue)
                .MinBy(pair => plant.Occupied(pair.track).Since);
            var summary =
                $"Signal {signal.Located()} showed {shown.Name} while track {track.NameFrom(signal.Site)} ahead of it was occupied.";
            return new Claim(Rule.FalseProceedOccupied, signal, start, summary) { Basis = Basis(signal.Site) }.Citing(route).Citing(track)
                .Naming(plant, track);
        }, SlowTracks.Among(plant, signal.Routes, route => route.Tracks));
    }

    public static string Basis(Site site) => site.Kind switch
    {
        SiteKind.Interlocking => "0311-01",
        SiteKind.AutomaticInterlocking => "0311-02",
        SiteKind.ControlledPoint => "0402-01",
        _ => "236.205",
    };
}
