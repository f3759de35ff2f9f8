using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Trains;

/// <summary>Tells a dip in a site's power from something that happened to one of its elements.</summary>
internal static class SiteRelays
{
    /// <summary>Some track, switch or signal of the site shows that it has power.</summary>
    public static bool AnyIsUp(Plant plant, Site site) =>
        site.Tracks.Exists(track => plant.Occupied(track).IsFalse)
        || site.Switches.Exists(points => plant.Machine(points).Between.IsFalse)
        || site.Signals.Exists(signal => plant.Proceed(signal).IsTrue);

    /// <summary>The track's latest occupancy began as others of the site's relays fell.</summary>
    public static bool FellInDip(Plant plant, FollowedTrack track) =>
        track.DroppedTogether || FellTogether(plant, track.Track, track.OccupiedAt);

    /// <summary>
    /// Other tracks and switches of the site lost their relays at the same moment as this one. One other may be chance, as when a
    /// train reaches the next track just then, unless no track of the site is left standing.
    /// </summary>
    public static bool FellTogether(Plant plant, Element element, long at)
    {
        bool FellThen(Fact down) => Math.Abs((down.IsTrue ? down.Since : down.Was == Truth.True ? down.WasSince : Times.Never) - at)
            <= TrainFollower.Together;

        var (fell, standing) = (0, false);
        foreach (var track in element.Site.Tracks)
        {
            if (track == element) continue;
            if (FellThen(plant.Occupied(track))) fell++;
            else standing |= plant.Occupied(track).IsFalse;
        }

        // The two ends of a crossover may share one indication.
        List<Condition> counted = element is Switch own ? [own.Normal] : [];
        foreach (var points in element.Site.Switches)
        {
            if (counted.Contains(points.Normal) || !FellThen(plant.Machine(points).Between)) continue;
            counted.Add(points.Normal);
            fell++;
        }

        return fell >= 2 || (fell == 1 && !standing);
    }
}
