namespace Telemetry.Detection;

/// <summary>
/// A train that accepted a route, followed over some tracks. It accepts when the first track becomes occupied while the signal
/// shows proceed on the route, or did within settle. The acceptance ends when the tracks are all clear for more than 5 s.
/// </summary>
internal sealed class Passage : Watch
{
    private readonly Fact[] _tracks;
    private readonly int _inRunningOrder;
    private readonly Fact _first;
    private readonly Fact _proceed;
    private readonly Func<bool>? _barred;
    private readonly long _settle;
    private Truth _accepted;
    private long? _clearSince;
    private int _rear;

    /// <param name="leading">The route's tracks from its first, which the train leaves behind one by one.</param>
    /// <param name="goal">The tracks that it is followed to the end of.</param>
    /// <param name="barred">Asked at an acceptance, which is not counted if it answers true.</param>
    public Passage(Plant plant, Route route, IEnumerable<Track> leading, IEnumerable<Track> goal, Func<bool>? barred = null) : base(plant)
    {
        Route = route;
        List<Track> tracks = [.. leading];
        _inRunningOrder = tracks.Count;
        tracks.AddRange(goal);
        _tracks = tracks.Facts(plant.Occupied);
        _first = plant.Occupied(route.Tracks[0]);
        (_proceed, _barred, _settle) = (plant.Proceed(route), barred, route.Signal.Site.Timing.Settle);
        TrainPresent = plant.Circuit.Input(Truth.False);
        ListenForRise(_first);
        ListenWhileAlert(_first, _proceed);
        ListenWhileAlert(_tracks);
    }

    public Route Route { get; }

    /// <summary>The accepted train occupies one of the tracks.</summary>
    public Fact TrainPresent { get; }

    public long AcceptedAt { get; private set; } = Times.Never;

    public override void Update()
    {
        if (Now - _clearSince > Plant.LossOfShuntTime) _accepted = Truth.False;

        var accepting = _first.Rose && _barred?.Invoke() != true ? _proceed.AtAnyTimeSince(Now - _settle) : Truth.False;
        if (accepting != Truth.False && accepting >= _accepted) (_accepted, AcceptedAt, _rear) = (accepting, Now, 0);
        StayAlert(_accepted != Truth.False);
        if (_accepted == Truth.False) return;

        var occupied = Occupancy();
        var signalInDoubt = _proceed.Value == Truth.Unknown && _proceed.Since < AcceptedAt;
        if (occupied == Truth.Unknown || signalInDoubt || MayHaveLeftUnseen()) _accepted = Truth.Unknown;
        _clearSince = occupied == Truth.False ? _clearSince ?? Now : null;
        Plant.Circuit.Drive(TrainPresent, occupied < _accepted ? occupied : _accepted);
    }

    protected override void KeepOwn(Keeper keeper) =>
        AcceptedAt = keeper.Field(ref _accepted).Field(ref _clearSince).Field(ref _rear).Kept(AcceptedAt);

    /// <summary>A track proves to have been unknown for a while, and no other was occupied all that while.</summary>
    private bool MayHaveLeftUnseen()
    {
        var (unknownFrom, occupiedFrom) = (long.MaxValue, long.MaxValue);
        foreach (var track in _tracks.AsSpan(_rear))
        {
            if (track.IsTrue) occupiedFrom = Math.Min(occupiedFrom, track.Since);
            else if (!track.IsFalse && track.JustChanged) unknownFrom = Math.Min(unknownFrom, Math.Max(track.Since, AcceptedAt));
        }

        return unknownFrom < occupiedFrom;
    }

    private Truth Occupancy()
    {
        var occupied = Truth.False;
        for (var index = _rear; index < _tracks.Length; index++)
        {
            var track = _tracks[index];
            // What enters a track that this train left long since is another train, perhaps on another route.
            var leftBehind = track.Rose && track.WasSince > AcceptedAt && Now - track.WasSince > Plant.LossOfShuntTime;
            if (leftBehind && index < _inRunningOrder && occupied == Truth.False && AcceptedAt != Now) _rear = index + 1;
            else if (track.Value > occupied) occupied = track.Value;
        }

        return occupied;
    }
}
