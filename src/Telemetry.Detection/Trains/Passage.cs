using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection.Trains;

/// <summary>
/// The route rules' view of a followed train: a fact that is true while the train that accepted a route is on some of its tracks.
/// Cars that it leaves there still count. The acceptance ends when the tracks are all clear for more than 5 s.
/// </summary>
internal sealed class Passage : Watch
{
    private readonly FollowedTrack[] _followed;
    private readonly Fact[] _tracks;
    private readonly int _inRunningOrder;
    private readonly FollowedRoute _route;
    private readonly Func<bool>? _barred;
    private TrainName _train;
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
        (_followed, _route, _barred) = ([.. tracks.Select(track => plant.Trains.Map[track])], plant.Trains.Map[route], barred);
        TrainPresent = plant.Circuit.Input(Truth.False);
        ListenForRise(_route.Tracks[0].Occupied);
        ListenWhileAlert(_route.Tracks[0].Occupied, _route.Proceed);
        ListenWhileAlert(_tracks);
    }

    public Route Route { get; }

    /// <summary>The accepted train occupies one of the tracks.</summary>
    public Fact TrainPresent { get; }

    public long AcceptedAt { get; private set; } = Times.Never;

    public override void Update()
    {
        if (Now - _clearSince > Plant.LossOfShuntTime) _accepted = Truth.False;

        var first = _route.Tracks[0];
        var accepting = first.Occupied.Rose && _barred?.Invoke() != true ? _route.Invites() : Truth.False;
        if (accepting != Truth.False && accepting >= _accepted)
            (_accepted, AcceptedAt, _rear, _train) = (accepting, Now, 0, first.Train!.Name);
        StayAlert(_accepted != Truth.False);
        if (_accepted == Truth.False) return;

        var occupied = Occupancy();
        var signalInDoubt = _route.Proceed is { Value: Truth.Unknown } proceed && proceed.Since < AcceptedAt;
        if (occupied == Truth.Unknown || signalInDoubt || MayHaveLeftUnseen()) _accepted = Truth.Unknown;
        _clearSince = occupied == Truth.False ? _clearSince ?? Now : null;
        Plant.Circuit.Drive(TrainPresent, occupied < _accepted ? occupied : _accepted);
    }

    protected override void SerializeOwn(StateSerializer state) =>
        AcceptedAt = state.Field(ref _accepted).Field(ref _clearSince).Field(ref _rear).Field(ref _train).Exchange(AcceptedAt);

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

    /// <summary>A track that may be either of two trains' is not known to be this one's.</summary>
    private bool IsAnother(FollowedTrack track) => track.Train!.Name != _train || track.RivalTrain is not null;

    private Truth Occupancy()
    {
        var occupied = Truth.False;
        for (var index = _rear; index < _tracks.Length; index++)
        {
            // Another train on a track that this one has left may be on another route.
            var track = _tracks[index];
            var leftBehind = track.Rose && track.WasSince > AcceptedAt && IsAnother(_followed[index]);
            if (leftBehind && index < _inRunningOrder && occupied == Truth.False && AcceptedAt != Now) _rear = index + 1;
            else if (track.Value > occupied) occupied = track.Value;
        }

        return occupied;
    }
}
