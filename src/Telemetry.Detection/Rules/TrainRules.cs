using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Movements;
using Telemetry.Detection.Rules.TrackCircuits;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules;

/// <summary>Hands each thing that the train follower cannot account for to the rule that judges it.</summary>
internal sealed class TrainRules : ITrainRules
{
    private readonly Plant _plant;
    private readonly UnexplainedOccupancy _unexplained;
    private readonly TrackUnreliable _unreliable;
    private readonly TrainLost _lost;

    public TrainRules(Plant plant)
    {
        (_plant, _unexplained, _unreliable) = (plant, new UnexplainedOccupancy(plant), new TrackUnreliable(plant));
        _lost = new TrainLost(plant, _unreliable);
    }

    public void Unexplained(FollowedTrack track) => _unexplained.Began(track);

    public void NoLongerUnexplained(FollowedTrack track, bool wasTrain) => _unexplained.Ended(track, wasTrain);

    public void ClearedByItself(Train train, FollowedTrack track) => _unexplained.ClearedByItself(train, track);

    public void ShuntLost(Train train, FollowedTrack track, long from, bool beyondDoubt = true)
    {
        var claim = LossOfShunt.Describe(_plant, train, track.Track, from, _plant.Circuit.Now);
        if (beyondDoubt) RaiseAndCount(claim, train, track);
        else _plant.Ledger.Raise(claim, owner: null);
    }

    public bool Lost(Train train) => _lost.Raise(train);

    public void NoLongerLost(Train train, long at, FollowedTrack? blamed)
    {
        var finding = train.Finding;
        _lost.End(train, at);
        if (blamed is not null) _unreliable.Count(train, blamed, train.LostAt, finding);
    }

    public void Skipped(Train? train, FollowedTrack left, FollowedTrack skipped, FollowedTrack foundOn)
    {
        if (TrackSkipped.Describe(_plant, train, left, skipped, foundOn) is { } claim) RaiseAndCount(claim, train, skipped);
    }

    public void LeftRoute(Train train, Joint joint) => OffRoute.Raise(_plant, train, joint);

    public void PassedStopUnseen(Train train, Joint joint) => PassedAtStop.RaiseIntoOccupied(_plant, train, joint);

    private void RaiseAndCount(Claim loss, Train? train, FollowedTrack track)
    {
        if (!_plant.Ledger.IsInDoubt(loss)) _unreliable.Count(train, track, loss.Start, _plant.Ledger.Raise(loss, _unreliable));
    }
}
