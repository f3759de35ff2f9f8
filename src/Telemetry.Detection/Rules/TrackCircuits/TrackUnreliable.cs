namespace Telemetry.Detection;

/// <summary>
/// track.unreliable (236.51(b), .56): a track loses a sure train for the third time in 7 days, however briefly. Losses within 10
/// minutes count once. The one finding gathers the later ones, and ends once the track has gone 7 days without.
/// </summary>
internal sealed class TrackUnreliable : Watch
{
    private const long Memory = 7 * Times.Day;
    private const long OneOccasion = 10 * Times.Minute;

    // One for each track that has lost a train within memory.
    private readonly List<Losses> _losses = [];

    public TrackUnreliable(Plant plant) : base(plant) => Listen();

    public void Count(Train? train, FollowedTrack track, long at)
    {
        if (train is { IsSure: false } || track.Track.MayHideAnEngine || Plant.Work.Covers(track.Track, at)) return;
        var index = IndexOf(track);
        var losses = _losses[index];
        if (at - losses.Last <= OneOccasion) return;

        if (losses.Finding != default)
        {
            losses = losses with { Count = losses.Count + 1 };
            Plant.Ledger.Amend(losses.Finding, Summary(track.Track, losses, at), track.Track, losses.Count);
        }
        else if (at - losses.BeforeLast <= Memory)
        {
            losses = losses with { Count = 3, First = losses.BeforeLast };
            var claim = new Claim(Rule.TrackUnreliable, track.Track, at, Summary(track.Track, losses, at))
            {
                Reading = (losses.Count, 2, "losses"),
                EvidenceFrom = losses.First,
            };
            losses = losses with { Finding = Raise(claim.Naming(Plant, train)) };
        }

        _losses[index] = losses with { BeforeLast = losses.Last, Last = at };
        if (!AlarmIsSet) WakeAfter(at + Memory);
    }

    public override void Withdrawn(FindingHandle finding)
    {
        var index = _losses.FindIndex(losses => losses.Finding == finding);
        if (index >= 0) _losses[index] = _losses[index] with { Finding = default, Last = _losses[index].BeforeLast, BeforeLast = _losses[index].First };
    }

    protected override void KeepOwn(Keeper keeper) => keeper.List(_losses);

    protected override void OnAlarm()
    {
        for (var index = _losses.Count - 1; index >= 0; index--)
        {
            var (finding, last) = (_losses[index].Finding, _losses[index].Last);
            if (Now - last <= Memory)
            {
                if (last + Memory + 1 < Alarm) WakeAfter(last + Memory);
                continue;
            }

            Plant.Ledger.End(ref finding, last + Memory);
            _losses.RemoveAt(index);
        }
    }

    private static string Summary(Track track, in Losses losses, long last) =>
        $"Track {track.Located()} has lost a train on {losses.Count} occasions, from {Times.Iso(losses.First)} to {Times.Iso(last)}. "
        + "It cannot be trusted to hold a signal at stop or a switch locked.";

    private int IndexOf(FollowedTrack track)
    {
        for (var index = 0; index < _losses.Count; index++)
        {
            if (_losses[index].Track == track.Number) return index;
        }

        _losses.Add(new Losses(track.Number, Times.Never, Times.Never, Times.Never, 0, default));
        return _losses.Count - 1;
    }

    /// <param name="First">With the count, of those that the finding tells of.</param>
    private readonly record struct Losses(int Track, long First, long BeforeLast, long Last, int Count, FindingHandle Finding);
}
