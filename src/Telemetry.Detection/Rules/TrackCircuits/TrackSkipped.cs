using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.TrackCircuits;

/// <summary>
/// track.skipped (236.51(b)): a train leaves one track and is found on the next but one, and the track between never showed it.
/// Where work is under way, or an engine may hide in a protected dead section, it is only a loss of shunt.
/// </summary>
internal static class TrackSkipped
{
    /// <returns>Null if the track is so slow that it may not have had time to.</returns>
    public static Claim? Describe(Plant plant, Train? train, FollowedTrack left, FollowedTrack skipped, FollowedTrack foundOn)
    {
        // Whichever came first, the train was on the skipped track all the time between these two.
        var found = foundOn.OccupiedAt;
        var cleared = left.Occupied.IsTrue ? found : left.Occupied.Since;
        var (start, end, track) = (Math.Min(cleared, found), Math.Max(cleared, found), skipped.Track);
        if (track.ShuntTime > 0 && end - start <= skipped.DropLag) return null;

        var excused = track.MayHideAnEngine || plant.Work.Covers(track, start);
        var summary = $"Track {track.Located()} never showed a train that ran over it, "
            + $"from track {left.Track.NameFrom(track.Site)} to track {foundOn.Track.NameFrom(track.Site)}.";
        return new Claim(excused ? Rule.LossOfShunt : Rule.TrackSkipped, track, start, summary) { End = end, Timed = true }
            .Citing([track, left.Track, foundOn.Track], through: end).Describing(plant, train, track.Site);
    }
}
