namespace Telemetry.Detection;

/// <summary>unexplained-occupancy (236.51(a), .11): a track becomes occupied without holding a train.</summary>
internal static class UnexplainedOccupancy
{
    public static Claim Describe(Track track, in Spell spell)
    {
        var summary = $"Track {track.Located()} showed occupied with no train on an adjoining track: "
            + "look for a broken rail, a failed joint or a bobbing relay.";
        return new Claim(Rule.UnexplainedOccupancy, track, spell.Start, summary) { End = spell.End, Timed = true }
            .Citing(track, through: spell.Start).Citing(track.Neighbors);
    }
}
