using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.TrackCircuits;

/// <summary>
/// loss-of-shunt (236.51(b), .56): a track reads clear under a train that is not missing for more than 5 s. It is a symptom; the
/// breach of 236.309 is any release that it permits.
/// </summary>
internal static class LossOfShunt
{
    public static Claim Describe(Plant plant, Train? train, Track track, long from, long until)
    {
        var length = until == from ? "an instant" : Times.Spoken(until - from);
        var claim = new Claim(Rule.LossOfShunt, track, from, $"Track {track.Located()} showed clear for {length} with a train on it.")
        {
            End = until,
            Measured = until - from,
            Limit = Plant.LossOfShuntTime,
            UsualInWork = train is not { IsSure: true },
        };
        return claim.Citing(track, through: until).Describing(plant, train, track.Site);
    }
}
