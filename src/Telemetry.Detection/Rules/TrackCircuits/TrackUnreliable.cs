using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;
using Telemetry.Detection.State;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules.TrackCircuits;

/// <summary>
/// track.unreliable (236.51(b), .56): a track loses a sure train for the third time in 7 days, however briefly. Losses within 10
/// minutes count once. The one finding gathers the later ones, and ends once the track has gone 7 days without.
/// </summary>
internal sealed class TrackUnreliable : Watch
{
    private const long Memory = 7 * Times.Day;
    private const long OneOccasion = 10 * Times.Minute;
    private const int TooMany = 3;

    /// <summary>Enough of a track's losses to fall back on when the latest are withdrawn.</summary>
    private const int Remembered = 8;

    private readonly List<Loss> _losses = [];
    private readonly List<Verdict> _open = [];

    // Holds what was recalled only until its finding is taken over.
    private readonly Dictionary<int, long> _unreliableSince = [];

    public TrackUnreliable(Plant plant) : base(plant) => Listen();

    /// <param name="finding">The one that told of this loss. If that is withdrawn, so is the count.</param>
    public void Count(Train? train, FollowedTrack track, long at, FindingHandle finding)
    {
        if (train is { IsSure: false } || track.Track.MayHideAnEngine || Plant.Work.Covers(track.Track, at)) return;
        var earlier = LossesOf(track.Number);
        if (earlier is [.., var last] && at - last.At <= OneOccasion) return;
        if (earlier.Count == Remembered) _losses.Remove(earlier[0]);
        _losses.Add(new Loss(track.Number, at, finding));
        if (!AlarmIsSet) WakeAfter(at + Memory);

        if (IsOpen(track.Number, out var index)) Recount(index, by: 1);
        else if (earlier is [.., var first, _] && at - first.At <= Memory) Raise(train, track, first.At, at);
    }

    public override void Withdrawn(FindingHandle finding)
    {
        _open.RemoveAll(verdict => verdict.Finding == finding);
        var loss = _losses.Find(loss => loss.Finding == finding);
        if (_losses.Remove(loss) && IsOpen(loss.Track, out var index) && loss.At >= _open[index].First) Recount(index, by: -1);
    }

    public override void Remember(Dictionary<string, long[]> learned)
    {
        foreach (var losses in _losses.GroupBy(loss => loss.Track, loss => loss.At)) learned[Key("losses", losses.Key)] = [.. losses];
        foreach (var verdict in _open) learned[Key("unreliable-since", verdict.Track)] = [verdict.First];
    }

    public override void Recall(IReadOnlyDictionary<string, long[]> learned)
    {
        foreach (var guessed in _open) Plant.Ledger.Withdraw(guessed.Finding, "");
        _open.Clear();
        _losses.Clear();
        foreach (var track in Plant.Trains.Map.Tracks.Select(track => track.Number))
        {
            foreach (var at in learned.GetValueOrDefault(Key("losses", track), [])) AddEarlierLoss(track, at);
            if (learned.GetValueOrDefault(Key("unreliable-since", track)) is [var first, ..]) _unreliableSince[track] = first;
        }
    }

    public override bool TakeOver(Finding open)
    {
        if (open.Rule != Rule.TrackUnreliable || Plant.Trains.Map.SubjectOf(open) is not { } track) return false;
        if (LossesOf(track.Number) is []) AddEarlierLoss(track.Number, open.Evidence is [.., var last] ? last.Time : open.Start);
        // It is dated at a loss, which the last judge may still have been waiting to confirm.
        else if (LossesOf(track.Number)[^1].At < open.Start) AddEarlierLoss(track.Number, open.Start);
        var before = LossesOf(track.Number).FindAll(loss => loss.At < open.Start);
        if (!_unreliableSince.Remove(track.Number, out var first)) first = before is [.., var earliest, _] ? earliest.At : open.Start;
        var finding = Plant.Ledger.Reopen(open, this, timed: false, track.Track);

        // The finding may already count losses that this judge has yet to see.
        var losses = LossesOf(track.Number);
        var count = losses[0].At <= first ? losses.Count(loss => loss.At >= first) : (int)(open.Measured ?? TooMany);
        _open.Add(new Verdict(track.Number, first, Math.Max(count, TooMany), finding));
        return true;
    }

    protected override void SerializeOwn(StateSerializer state) => state.List(_losses).List(_open);

    protected override void OnAlarm()
    {
        foreach (var track in _losses.ConvertAll(loss => loss.Track).Distinct())
        {
            var until = LossesOf(track)[^1].At + Memory;
            if (until >= Now)
            {
                WakeNoLaterThan(until);
                continue;
            }

            _losses.RemoveAll(loss => loss.Track == track);
            if (!IsOpen(track, out var index)) continue;
            var finding = _open[index].Finding;
            Plant.Ledger.End(ref finding, until);
            _open.RemoveAt(index);
        }
    }

    private static string Summary(Track track, int count, long first, long last) =>
        $"Track {track.Located()} has lost a train on {count} occasions, from {Times.Iso(first)} to {Times.Iso(last)}. "
        + "It cannot be trusted to hold a signal at stop or a switch locked.";

    private void Raise(Train? train, FollowedTrack track, long first, long at)
    {
        var claim = new Claim(Rule.TrackUnreliable, track.Track, at, Summary(track.Track, TooMany, first, at))
        {
            Reading = (TooMany, TooMany - 1, "losses"),
            EvidenceFrom = first,
        };

        // It rests on the losses, each of which answers for its own record.
        var finding = Raise(claim.Citing(track.Track, through: Times.Never).Naming(Plant, train));
        if (finding != default) _open.Add(new Verdict(track.Number, first, TooMany, finding));
    }

    private void Recount(int index, int by)
    {
        var verdict = _open[index] = _open[index] with { Count = _open[index].Count + by };
        if (verdict.Count >= TooMany && LossesOf(verdict.Track) is [.., var last])
        {
            var track = Plant.Trains.Map.Tracks[verdict.Track].Track;
            Plant.Ledger.Amend(verdict.Finding, Summary(track, verdict.Count, verdict.First, last.At), track, verdict.Count);
            return;
        }

        Plant.Ledger.Withdraw(verdict.Finding, "One of the losses that it counted was withdrawn.");
        _open.RemoveAt(index);
    }

    private string Key(string what, int track) => $"{what} {Plant.Trains.Map.Tracks[track].Track.Path}";

    private void AddEarlierLoss(int track, long at)
    {
        _losses.Add(new Loss(track, at, Finding: default));
        WakeNoLaterThan(at + Memory);
    }

    private List<Loss> LossesOf(int track) => _losses.FindAll(loss => loss.Track == track);

    private bool IsOpen(int track, out int index) => (index = _open.FindIndex(verdict => verdict.Track == track)) >= 0;

    private readonly record struct Loss(int Track, long At, FindingHandle Finding);

    private readonly record struct Verdict(int Track, long First, int Count, FindingHandle Finding);
}
