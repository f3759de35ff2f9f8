using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.Movements;

/// <summary>
/// train.off-route (236.202, .303): a train that took a signal runs onto a track that neither its route nor the switches'
/// indications lead to. So the points did not lie as they indicated, and the signal should not have cleared.
/// </summary>
internal static class OffRoute
{
    public static void Raise(Plant plant, Train train, Joint joint)
    {
        if (train.Route?.Route is not { } route) return;
        var (signal, from, onto, at) = (route.Signal, joint.From.Track, joint.To.Track, joint.To.OccupiedAt);

        // Maintainers may have shunted that track, or thrown the switch by hand.
        if (plant.Work.Covers(onto, at) || plant.Work.Covers(from, at)) return;
        if (SiteRelays.FellInDip(plant, joint.To)) return;

        var switches = route.Switches.Select(entry => entry.Switch).Where(points => points.Track == from).ToList();
        var suspect = switches.Count == 0 ? "" : $" Do not trust the indication of {Phrases.List("switch", switches, signal.Site)}.";
        var summary = $"A train that took signal {signal.Located()} for route {route.Id} ran from track {from.NameFrom(signal.Site)} "
            + $"onto track {onto.NameFrom(signal.Site)}, where the switches did not indicate that they led.{suspect}";
        var claim = new Claim(Rule.OffRoute, signal, at, summary)
        {
            Basis = signal.IsAutomatic ? "236.202" : "0303-02",
            End = at,
            EvidenceFrom = joint.From.OccupiedAt,
        };
        claim.Citing(route, through: at).Citing([.. route.Tracks, onto, .. onto.Neighbors]);
        plant.Ledger.Raise(claim.Describing(plant, train, signal.Site), owner: null);
    }
}
