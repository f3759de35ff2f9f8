namespace Telemetry.Drafting;

/// <summary>
/// Follows one train across a joint. Where two trains meet, both legs of a switch can be entered while one of them is on its
/// track, so a leg counts only if it is one that trains use with the switch lying as it did.
/// </summary>
internal sealed class Joints(Draft draft)
{
    private readonly Dictionary<DraftTrack, Dictionary<string, Dictionary<DraftTrack, int>>> _uses = [];

    private readonly ILookup<DraftTrack, DraftSwitch> _switches = draft.Switches
        .SelectMany(points => points.LockedBy.Where(track => track.Value || track.Key == points.Track),
            (points, track) => (track.Key, points))
        .ToLookup(entry => entry.Key, entry => entry.points);

    public static Spell? Before(Spells neighbor, Spell train) => neighbor.Touching(train.From - Draft.Settle, train.From)
        .Where(spell => Adjacency.Passes(spell, train)).Cast<Spell?>().FirstOrDefault();

    public static Spell? After(Spells neighbor, Spell train) => neighbor.Touching(train.To, train.To + Draft.Settle)
        .Where(spell => Adjacency.Passes(train, spell)).Cast<Spell?>().FirstOrDefault();

    /// <summary>The neighbors that a train on the track can run to or from, the most used first.</summary>
    public IEnumerable<DraftTrack> Open(DraftTrack track, Spell train)
    {
        if (!_uses.TryGetValue(track, out var byLie))
        {
            _uses[track] = byLie = track.Trains.All.GroupBy(spell => Lie(track, spell)).ToDictionary(
                trains => trains.Key,
                trains => track.Neighbors.Keys.ToDictionary(
                    neighbor => neighbor,
                    neighbor => trains.Count(spell => (Before(neighbor.Trains, spell) ?? After(neighbor.Trains, spell)) is not null)));
        }

        var uses = byLie[Lie(track, train)].OrderByDescending(use => use.Value).ToList();
        var least = _switches.Contains(track) && uses.Count > 2 ? uses[1].Value * 0.9 : 0;
        return uses.Where(use => use.Value >= least).Select(use => use.Key);
    }

    private string Lie(DraftTrack track, Spell train) => string.Join(' ', _switches[track].Select(points => points.At(train.From)));
}
