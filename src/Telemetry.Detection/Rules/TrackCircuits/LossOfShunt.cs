namespace Telemetry.Detection;

/// <summary>
/// loss-of-shunt (236.51(b), .56): a track holding a train goes clear, and is occupied again after 5 s or less. It is a
/// symptom; the breach of 236.309 is any release that it permits.
/// </summary>
internal static class LossOfShunt
{
    public static bool Between(in Spell before, in Spell after) =>
        before.HoldsTrain && before.Cleared && after.Start - before.End <= Plant.LossOfShuntTime;

    public static Claim Describe(Track track, in Spell before, in Spell after)
    {
        var cleared = before.End!.Value;
        var length = after.Start == cleared ? "an instant" : Times.Spoken(after.Start - cleared);
        var claim = new Claim(Rule.LossOfShunt, track, cleared, $"Track {track.Located()} showed clear for {length} with a train on it.")
        {
            End = after.Start,
            Measured = after.Start - cleared,
            Limit = Plant.LossOfShuntTime,
        };
        return claim.Citing(track, through: after.Start);
    }
}
