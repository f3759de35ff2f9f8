using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Wayside;

internal enum RouteState
{
    Free,

    /// <summary>The tracks are reserved and the switches are moving.</summary>
    Lining,

    /// <summary>The switches are locked, so the signal may clear.</summary>
    Locked,

    /// <summary>The signal was taken away, and a train may be unable to stop for it.</summary>
    RunningTime,

    /// <summary>A train has entered. The tracks release behind it one by one.</summary>
    InUse,
}

/// <summary>The way from one signal to the next, and the locking that holds it for a train.</summary>
internal sealed class Route
{
    private readonly Alarm _approachRelease;
    private readonly Alarm _timeRelease;
    private int _released;

    public Route(Signal signal, string id, params Track[] tracks)
    {
        Signal = signal;
        Id = id;
        Tracks = tracks;
        _approachRelease = new Alarm(signal.Site.Clock, ReleaseUnlessApproached);
        _timeRelease = new Alarm(signal.Site.Clock, Release);
    }

    public Signal Signal { get; }

    public string Id { get; }

    /// <summary>In running order. The last reaches the next signal; the others are inside the interlocking.</summary>
    public Track[] Tracks { get; }

    public (Switch Switch, Position Position)[] Switches { get; init; } = [];

    public Device[] Devices { get; init; } = [];

    /// <summary>It leads into a siding, at restricted speed.</summary>
    public bool IsRestricted { get; init; }

    /// <summary>It ends on track that has no circuit, so all its tracks are inside the interlocking.</summary>
    public bool LeadsOffCircuit { get; init; }

    /// <summary>It may be set with its last track occupied, for an engine to couple to cars there.</summary>
    public bool AllowsCallOn { get; init; }

    /// <summary>It was last set as a call-on.</summary>
    public bool IsCallOn { get; private set; }

    public Signal? Next { get; set; }

    public RouteState State { get; private set; }

    /// <summary>When a train last entered it.</summary>
    public long EnteredAt { get; private set; }

    /// <summary>The section that it leads into from a siding.</summary>
    public Section? Enters => Tracks[0].Section is null ? Tracks[^1].Section : null;

    /// <summary>The relays whose contacts are in the signal's control circuit.</summary>
    public IEnumerable<Relay> Relays =>
        Tracks.Select(track => track.Relay)
            .Concat(Switches.SelectMany(setting => setting.Switch.Relays))
            .Concat(Devices.SelectMany(device => device.Relays))
            .Concat(new[] { Traffic, Next?.Home }.OfType<Relay>());

    /// <summary>Whether current gets through those contacts.</summary>
    public bool IsSafe =>
        IsWithTraffic
        && Array.TrueForAll(Tracks, track => track.Relay.IsUp || MayBeOccupied(track))
        && (Signal.Jumpered == Contact.Switch || Array.TrueForAll(Switches, setting => setting.Switch.IsSecured(setting.Position)))
        && (Signal.Jumpered == Contact.Device || Array.TrueForAll(Devices, device => device.IsSafe));

    /// <summary>Cancelling it would strand no route that was set beyond it.</summary>
    public bool CanBeCancelled => State == RouteState.Locked && Signal.IsDispatched && Next is not { IsDispatched: true, Route: not null };

    private Relay? Traffic => Tracks[^1].Section?.Traffic(Signal.Heading);

    private bool IsWithTraffic => Signal.Jumpered == Contact.Traffic || Traffic is not { IsUp: false };

    private bool IsAvailable =>
        IsWithTraffic
        && Array.TrueForAll(Tracks, IsAvailableTrack)
        && Array.TrueForAll(Switches, setting => setting.Switch.CanBeLined(setting.Position))
        && Array.TrueForAll(Devices, device => device.IsSafe && !device.IsClaimed);

    public bool TrySet(bool asCallOn = false)
    {
        if (State != RouteState.Free)
            return false;
        IsCallOn = asCallOn;
        if (!IsAvailable)
            return false;

        State = RouteState.Lining;
        foreach (var track in Tracks)
            track.Lock(this);
        foreach (var (points, position) in Switches)
            (points as PowerSwitch)?.Call(position);
        Signal.Govern(this);
        Update();
        return true;
    }

    public void Cancel()
    {
        State = RouteState.RunningTime;
        Signal.Update();
        _timeRelease.Set(Signal.TimeElement!.RunningTime);
        if (Signal.HasApproachLocking)
            _approachRelease.Set(Track.LossOfShuntDelay);
    }

    public void Update()
    {
        switch (State)
        {
            case RouteState.Lining when Array.TrueForAll(Switches, setting => setting.Switch.Indicates(setting.Position)):
                Lock();
                break;
            case RouteState.Locked or RouteState.RunningTime when !Tracks[0].Relay.IsUp && Signal.Site.IsPowerSteady:
                Enter();
                break;
            case RouteState.InUse when Signal.Fleeted is { IsUp: true } && _released == 0:
                ClearAgainBehindTrain();
                break;
            case RouteState.InUse:
                ReleaseBehindTrain();
                break;
        }
    }

    private bool MayBeOccupied(Track track) => IsCallOn && track == Tracks[^1];

    private bool IsAvailableTrack(Track track) =>
        MayBeOccupied(track) ? track.LockedBy is null : track.IsFree && track.Crosses is not { IsFree: false };

    private void Lock()
    {
        State = RouteState.Locked;
        foreach (var (points, _) in Switches)
            (points as PowerSwitch)?.Update();
        Signal.Update();
    }

    private void Enter()
    {
        State = RouteState.InUse;
        EnteredAt = Signal.Site.Clock.Now;
        _approachRelease.Cancel();
        _timeRelease.Cancel();
        Signal.Govern(null);
    }

    private void ClearAgainBehindTrain()
    {
        if (!Array.TrueForAll(Tracks, track => track.IsProvenClear))
            return;
        State = RouteState.Locked;
        Signal.Govern(this);
    }

    // Beyond the interlocking the train protects itself, so the last track is let go together with the one before it.
    private void ReleaseBehindTrain()
    {
        while (State == RouteState.InUse && Tracks[_released].IsProvenClear)
        {
            if (_released == Tracks.Length - (LeadsOffCircuit ? 1 : 2))
                Release();
            else
                Tracks[_released++].Release();
        }
    }

    private void ReleaseUnlessApproached()
    {
        if (Signal.Approach.IsProvenClear)
            Release();
    }

    private void Release()
    {
        State = RouteState.Free;
        _timeRelease.Cancel();
        if (Signal.Route == this)
            Signal.Govern(null);
        (var first, _released) = (_released, 0);
        foreach (var track in Tracks.AsSpan(first))
            track.Release();
    }
}
