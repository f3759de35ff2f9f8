namespace Telemetry.Detection.Trains;

/// <summary>Writes a territory's trains down by name for a checkpoint, and gives a new judge's trains their identities back.</summary>
internal sealed class TrainRecords(TrainFollower follower, TrainRegister register, NameTable names)
{
    private readonly TrackMap _map = follower.Map;

    /// <summary>In an order that depends on nothing but the trains. One that has joined another cannot be told from it.</summary>
    public List<TrainRecord> Describe() =>
    [
        .. register.All.Where(train => train.State is TrainState.OnTrack or TrainState.Lost)
            .OrderBy(train => (train.Name.Since, train.Name.Track)).Select(Describe),
    ];

    /// <summary>For a judge that has just been given the last readings, from which it has found the trains but not who they are.</summary>
    public void Resume(IReadOnlyList<TrainRecord> records)
    {
        while (register.Lost is [var guessed, ..])
        {
            follower.Rules.NoLongerLost(guessed, guessed.LostAt, blamed: null);
            follower.Forget(guessed);
        }

        HashSet<Train> named = [];
        foreach (var record in records)
        {
            var train = record.Lost is { } loss
                ? Named(loss.Blamed) is { } blamed ? Lose(Named(record.Head) ?? blamed, Named(loss.Into), blamed, loss.At) : null
                : record.Stays.Select(stay => Named(stay.Track)?.Train).FirstOrDefault(held => held is not null && !named.Contains(held));
            if (train is not null && named.Add(train)) Identify(train, record);
        }
    }

    /// <summary>Makes a lost train, with no finding yet.</summary>
    public Train Lose(FollowedTrack lastSeenOn, FollowedTrack? into, FollowedTrack blamed, long at)
    {
        var train = register.Open(lastSeenOn, at, Certainty.Sure);
        (train.State, train.LostAt, train.Into, train.Blamed) = (TrainState.Lost, at, into, blamed);
        train.DrewBackFrom = blamed == lastSeenOn ? null : blamed;
        register.Lost.Add(train);
        return train;
    }

    private TrainRecord Describe(Train train) => new(
        _map.Tracks[train.Name.Track].Track.Path,
        train.Name.Since,
        train.Certainty.Word(),
        train.Head.Track.Path,
        train.Direction?.Name,
        train.Locomotive == NameTable.Empty ? null : names[train.Locomotive],
        [.. train.Tracks.Select(track => new StayRecord(track.Track.Path, track.StayBegan, track.StayDirection?.Name))])
    {
        LeftBehindAt = train.Presumed ? train.PartedAt : null,
        Lost = train.State == TrainState.Lost ? new LossRecord(train.LostAt, train.Into?.Track.Path, train.Blamed!.Track.Path) : null,
    };

    private void Identify(Train train, TrainRecord record)
    {
        train.Name = new TrainName(Named(record.FirstSeenOn)?.Number ?? train.Name.Track, record.FirstSeenAt);
        train.Certainty = Words.Parse<Certainty>(record.Certainty) ?? train.Certainty;
        train.Locomotive = names.Intern(record.Locomotive ?? "");
        if (Named(record.Head) is { } head && head.Train == train) train.Head = head;
        train.Direction = DirectionAt(train.Head, record.Direction);
        (train.Presumed, train.PartedAt) = (record.LeftBehindAt is not null, record.LeftBehindAt ?? train.PartedAt);
        foreach (var stay in record.Stays)
        {
            if (Named(stay.Track) is not { } track || track.Train != train) continue;
            (track.StayBegan, track.StayDirection, track.StayTold) = (stay.Entered, DirectionAt(track, stay.Direction), train.IsSure);
            if (!train.IsSure || !track.Unexplained) continue;
            track.Unexplained = false;
            follower.Rules.NoLongerUnexplained(track, wasTrain: true);
        }
    }

    private FollowedTrack? Named(string? path) => _map.Tracks.Find(track => track.Track.Path == path);

    /// <summary>Two lines of tracks may each have an "east".</summary>
    private Direction? DirectionAt(FollowedTrack track, string? name) => track.Joints
        .SelectMany(joint => new[] { joint.Direction, joint.Direction?.Opposite }).Concat(_map.Directions)
        .FirstOrDefault(direction => direction is not null && direction.Name == name);
}
