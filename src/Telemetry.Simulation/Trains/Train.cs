using Telemetry.Simulation.Onboard;
using Telemetry.Simulation.Timing;
using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Trains;

/// <summary>
/// A train runs at a steady speed from signal to signal, and wakes only when its head or tail reaches an insulated joint.
/// Distances are in meters and speeds in meters a second.
/// </summary>
internal sealed class Train : ITrain
{
    /// <summary>Every block and siding is longer, so a standing train never fouls the interlocking behind it.</summary>
    public const long MaxLength = 1_800;

    private const long ApproachSpeed = 13;
    private const long RestrictedSpeed = 7;

    // A crew that has not seen the signal clear by this long before reaching it has already braked to a stop.
    private const long SightingTime = 8 * Second;

    private readonly Clock _clock;
    private readonly Dice _dice;
    private readonly Alarm _nextJoint;
    private readonly long _length;
    private readonly long _topSpeed;
    private readonly Queue<(Track Track, long End)> _under = new();
    private readonly Queue<Track> _ahead = new();
    private long _speed;
    private long _odometer;
    private long _odometerReadAt;
    private long _headJoint;

    /// <summary>A train about to enter the territory on the approach to <paramref name="signal"/>.</summary>
    public Train(Signal signal)
    {
        _clock = signal.Site.Clock;
        _dice = signal.Site.Dice;
        _nextJoint = new Alarm(_clock, ReachJoint);
        _length = _dice.Between(200, MaxLength);
        _speed = _topSpeed = _dice.Between(17, 27);
        _ahead.Enqueue(signal.Approach);
        Heading = signal.Heading;
        NextSignal = signal;
    }

    /// <summary>Its tail has left a track.</summary>
    public event Action<Train, Track>? Cleared;

    public Heading Heading { get; }

    /// <summary>Null if it has no apparatus or recorder.</summary>
    public Locomotive? Locomotive { get; init; }

    public bool IsAtTopSpeed => _speed == _topSpeed;

    /// <summary>Null once it is past the last one.</summary>
    public Signal? NextSignal { get; private set; }

    /// <summary>The farthest section that the dispatcher has given it.</summary>
    public Section? Authority { get; set; }

    /// <summary>It is too close to stop for the next signal, whatever that shows.</summary>
    public bool CannotStop { get; set; }

    public bool HasLeft => _under.Count == 0;

    /// <summary>The track that holds the whole train, if one does.</summary>
    public Track? OnlyTrack => _under.Count == 1 ? _under.Peek().Track : null;

    /// <summary>The running time to the end of the track under its head: on the approach, that is the time to the signal.</summary>
    public long TimeToSignal => _odometerReadAt - _clock.Now + ((_headJoint - _odometer) * Second / _speed);

    public void Start()
    {
        Locomotive?.Depart(_speed);
        ReachJoint();
    }

    private void ReachJoint()
    {
        while (_under.TryPeek(out var rear) && rear.End + _length <= _odometer)
        {
            _under.Dequeue();
            rear.Track.Leave();
            Cleared?.Invoke(this, rear.Track);
        }

        if (_odometer == _headJoint && !TryAdvance())
            return;
        if (HasLeft)
        {
            Locomotive?.Run(0);
            Locomotive?.IsInService = false;
            return;
        }

        var distance = Math.Min(_headJoint, _under.Peek().End + _length) - _odometer;
        var time = distance * Second / _speed;
        _odometer += distance;
        _odometerReadAt = _clock.Now + time;
        _nextJoint.Set(time);
    }

    private bool TryAdvance()
    {
        if (_ahead.Count == 0 && NextSignal is { } signal && !TryPass(signal))
            return false;

        if (_ahead.TryDequeue(out var track))
        {
            _headJoint += track.Length;
            _under.Enqueue((track, _headJoint));
            track.Enter(this);
        }
        else
        {
            _headJoint += MaxLength + 1; // Off the edge of the territory, with room for the tail to follow.
        }

        return true;
    }

    private bool TryPass(Signal signal)
    {
        if (!CannotStop && !MayPass(signal))
        {
            if (signal.Aspect == Aspect.Stop)
                signal.WhenCleared(ReleaseBrakes);
            else
                ReleaseBrakes();
            Locomotive?.Run(0);
            return false;
        }

        var route = signal.Route!;
        foreach (var track in route.Tracks)
            _ahead.Enqueue(track);
        _speed = signal.Aspect switch
        {
            Aspect.Clear => _topSpeed,
            Aspect.Approach => ApproachSpeed,
            _ => RestrictedSpeed,
        };
        Locomotive?.Pass(signal);
        Locomotive?.Run(_speed);
        NextSignal = route.Next;
        CannotStop = false;
        return true;
    }

    // The crew knows its authority, so a signal that clears wrongly into a section does not lure it in.
    private bool MayPass(Signal signal) =>
        signal.Aspect != Aspect.Stop
        && _clock.Now - signal.ClearedAt >= SightingTime
        && (signal.Route!.Enters is not { } section || section == Authority);

    private void ReleaseBrakes() => _nextJoint.Set(_dice.Between(SightingTime, 30 * Second));
}
