namespace Telemetry.Detection;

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
        _lost = new TrainLost(plant);
    }

    public void Unexplained(FollowedTrack track) => _unexplained.Began(track);

    public void NoLongerUnexplained(FollowedTrack track, bool wasTrain) => _unexplained.Ended(track, wasTrain);

    public void ClearedByItself(Train train, FollowedTrack track) => _unexplained.ClearedByItself(train, track);

    public void ShuntLost(Train train, FollowedTrack track, long from)
    {
        if (LossOfShunt.Raise(_plant, train, track.Track, from, _plant.Circuit.Now)) _unreliable.Count(train, track, from);
    }

    public bool Lost(Train train) => _lost.Raise(train);

    public void NoLongerLost(Train train, long at, FollowedTrack? blamed)
    {
        _lost.End(train, at);
        if (blamed is not null) _unreliable.Count(train, blamed, train.LostAt);
    }

    public void Skipped(Train? train, FollowedTrack left, FollowedTrack skipped, FollowedTrack foundOn)
    {
        if (TrackSkipped.Raise(_plant, train, left, skipped, foundOn) is { } start) _unreliable.Count(train, skipped, start);
    }

    public void LeftRoute(Train train, Joint joint) => OffRoute.Raise(_plant, train, joint);

    public void PassedStopUnseen(Train train, Joint joint) => PassedAtStop.RaiseIntoOccupied(_plant, train, joint);
}
