namespace Telemetry.Detection.Trains;

/// <summary>What the <see cref="TrainFollower"/> tells the rules: everything that no lawful move accounts for.</summary>
internal interface ITrainRules
{
    /// <summary>A track has dropped, and so far no train accounts for it.</summary>
    void Unexplained(FollowedTrack track);

    /// <summary>That occupancy is over, or has proved to be a train.</summary>
    void NoLongerUnexplained(FollowedTrack track, bool wasTrain);

    /// <summary>Something that was not sure to be a train has gone without moving.</summary>
    void ClearedByItself(Train train, FollowedTrack track);

    /// <summary>A track read clear under a train from one time until now.</summary>
    /// <param name="beyondDoubt">False if the train may not have been on it after all.</param>
    void ShuntLost(Train train, FollowedTrack track, long from, bool beyondDoubt = true);

    /// <summary>Called again if a train that may be in a dead section stays lost.</summary>
    /// <returns>False if the record was in doubt, and the train is to be forgotten.</returns>
    bool Lost(Train train);

    /// <param name="blamed">Null if that is told another way, or cannot be told.</param>
    void NoLongerLost(Train train, long at, FollowedTrack? blamed);

    void Skipped(Train? train, FollowedTrack left, FollowedTrack skipped, FollowedTrack foundOn);

    void LeftRoute(Train train, Joint joint);

    /// <summary>A train has gone past a controlled signal at stop, into a track that already read occupied.</summary>
    void PassedStopUnseen(Train train, Joint joint);
}
