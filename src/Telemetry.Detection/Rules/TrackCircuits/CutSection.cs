using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.TrackCircuits;

/// <summary>cut-section (236.52): a track reads clear while the relay that feeds it is down, and that holds.</summary>
internal static class CutSection
{
    public static void Watch(Plant plant, Track track)
    {
        if (track.Feeds is not { } fed) return;
        var lag = fed.Site.Timing.Settle + Math.Max(fed.ShuntTime, track.ClearTime);
        Holds.LongerThan(lag, plant, plant.Occupied(track) & !plant.Occupied(fed), start =>
        {
            var summary = $"Track {fed.Located()} showed clear while track {track.NameFrom(fed.Site)}, which feeds it at a cut-section, "
                + "showed occupied, so signals that read it may not see a train.";
            return new Claim(Rule.CutSection, fed, start, summary).Citing(track);
        });
    }
}
