using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Wayside;

/// <summary>A signal head whose lamps are proved: each checking relay is up while current flows through its lamp.</summary>
internal sealed class Lamps
{
    private const long WarmUpTime = 200;

    // Half of a flash, at 50 to the minute.
    private const long FlasherTime = 600;

    private readonly Signal _signal;
    private readonly Relay _red;
    private readonly Alarm _flasher;
    private bool _crossed;
    private bool _isBetweenFlashes;

    public Lamps(Signal signal)
    {
        _signal = signal;
        Green = signal.Site.AddRelay($"{signal.Id}GECR", WarmUpTime);
        Yellow = signal.Site.AddRelay($"{signal.Id}YECR", WarmUpTime);
        _red = signal.Site.AddRelay($"{signal.Id}RECR", WarmUpTime);
        _flasher = new Alarm(signal.Site.Clock, Flash);
        signal.Home.Changed += Light;
        signal.Distant.Changed += Light;
        Light();
    }

    public Relay Green { get; }

    public Relay Yellow { get; }

    /// <summary>On a signal of four aspects, up while the next signal is better than approach.</summary>
    public Relay? Advance { get; private set; }

    /// <summary>The lamps are dark until a train is on the approach. Signals of four aspects are, or they would flash all day.</summary>
    public bool IsApproachLit => Advance is not null;

    /// <summary>Adds advance approach, a flashing yellow, for when the next signal shows approach.</summary>
    public void AddFourthAspect(Signal next)
    {
        var advance = Advance = _signal.Site.AddRelay($"{_signal.Id}AR");
        next.Distant.Changed += () => advance.Feed(next.Distant.IsUp);
        advance.Changed += Light;
        _signal.Approach.Relay.Changed += Light;
    }

    /// <summary>A defect: the wires to the green and yellow lamps change places.</summary>
    public void CrossWires(bool crossed)
    {
        _crossed = crossed;
        Light();
    }

    private void Light()
    {
        var isLit = !IsApproachLit || !_signal.Approach.Relay.IsUp;
        var proceed = isLit && _signal.Home.IsUp;
        var flashes = proceed && _signal.Distant.IsUp && Advance is { IsUp: false };
        var green = !flashes && _signal.Distant.IsUp != _crossed;
        _isBetweenFlashes &= flashes;
        Green.Feed(proceed && green);
        Yellow.Feed(proceed && !green && !_isBetweenFlashes);
        _red.Feed(isLit && !proceed);
        if (!flashes)
            _flasher.Cancel();
        else if (!_flasher.IsSet)
            _flasher.Set(FlasherTime);
    }

    private void Flash()
    {
        _isBetweenFlashes = !_isBetweenFlashes;
        Light();
    }
}
