using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Signaling;

/// <summary>A signal head whose lamps are proved: each checking relay is up while current flows through its lamp.</summary>
internal sealed class Lamps
{
    private const long WarmUpTime = 200;

    private readonly Signal _signal;
    private readonly Relay _red;
    private bool _crossed;

    public Lamps(Signal signal)
    {
        _signal = signal;
        Green = signal.Site.AddRelay($"{signal.Id}GECR", WarmUpTime);
        Yellow = signal.Site.AddRelay($"{signal.Id}YECR", WarmUpTime);
        _red = signal.Site.AddRelay($"{signal.Id}RECR", WarmUpTime);
        signal.Home.Changed += Light;
        signal.Distant.Changed += Light;
        Light();
    }

    public Relay Green { get; }

    public Relay Yellow { get; }

    /// <summary>A defect: the wires to the green and yellow lamps change places.</summary>
    public void CrossWires(bool crossed)
    {
        _crossed = crossed;
        Light();
    }

    private void Light()
    {
        var proceed = _signal.Home.IsUp;
        var green = _signal.Distant.IsUp != _crossed;
        Green.Feed(proceed && green);
        Yellow.Feed(proceed && !green);
        _red.Feed(!proceed);
    }
}
