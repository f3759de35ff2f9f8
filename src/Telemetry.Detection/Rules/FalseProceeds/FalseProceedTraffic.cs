using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.FalseProceeds;

/// <summary>
/// false-proceed.traffic (236.405): a section is occupied by a train that was accepted into it one way, a route into it the
/// other way shows proceed, and it holds. Where an engine may return to its train, restricting is allowed.
/// </summary>
internal static class FalseProceedTraffic
{
    public static void Watch(Plant plant, Section section)
    {
        string Direction(Route route) => route.Enters.First(entry => entry.Section == section).Direction;

        var routes = plant.Layout.RoutesInto(section).ToList();
        var occupied = plant.AnyOccupied(section.Tracks);
        var traffic = routes.Select(Direction).Distinct().ToDictionary(direction => direction, _ => new List<Passage>());
        foreach (var route in routes)
        {
            // Traffic is as it was when the section became occupied: an engine that returns to its train does not reverse it.
            var direction = Direction(route);
            bool Opposed() => occupied.Before == Truth.True && IsOpposed(traffic, direction);
            var leading = route.Tracks.TakeWhile(track => !section.Tracks.Contains(track));
            traffic[direction].Add(new Passage(plant, route, leading, section.Tracks, Opposed));
        }

        foreach (var entering in routes.GroupBy(route => new { route.Signal, Direction = Direction(route) }))
        {
            var (signal, direction) = (entering.Key.Signal, entering.Key.Direction);
            var opposing = traffic.Keys.Where(other => other != direction).SelectMany(other => traffic[other]).ToList();
            var invites = plant.Circuit.Any(
                entering.Facts(plant.Proceed)) & (section.ReturnToTrain ? plant.Favorable(signal) : plant.Circuit.Always);
            var against = occupied & plant.Circuit.Any(opposing.Facts(passage => passage.TrainPresent));
            Holds.LongerThan(signal.Site.Timing.Settle, plant, invites & against, start =>
            {
                var train = opposing.First(passage => passage.TrainPresent.IsTrue);
                var summary = $"Signal {signal.Located()} showed {plant.Showing(signal).Name} into section {section.Id} "
                    + $"against a train running {Direction(train.Route)} "
                    + $"that had passed signal {train.Route.Signal.NameFrom(signal.Site)}.";
                return new Claim(Rule.FalseProceedTraffic, signal, start, summary) { EvidenceFrom = train.AcceptedAt }
                    .Citing(train.Route, through: train.AcceptedAt).Citing(train.Route.Tracks[0], through: train.AcceptedAt)
                    .Citing(entering.First(route => plant.Proceed(route).IsTrue))
                    .Citing(section.Tracks.Where(track => plant.Occupied(track).IsTrue))
                    .Naming(plant, section.Tracks.FirstOrDefault(track => plant.Occupied(track).IsTrue));
            }, SlowTracks.Among(plant, entering, _ => section.Tracks) is { } slow ? slow.Lag : null);
        }
    }

    private static bool IsOpposed(Dictionary<string, List<Passage>> traffic, string direction)
    {
        foreach (var (other, passages) in traffic)
        {
            if (other != direction && passages.Exists(static passage => passage.TrainPresent.Before == Truth.True)) return true;
        }

        return false;
    }
}
