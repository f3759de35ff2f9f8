using Telemetry.Simulation.Recording;
using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Wayside;

internal enum SiteKind
{
    ControlledPoint,
    AutomaticBlock,
    AutomaticInterlocking,
    Interlocking,
}

/// <summary>A relay house, with its event recorder and the apparatus wired to it.</summary>
internal sealed class Site(string id, SiteKind kind, Recorder recorder, Clock clock, Dice dice)
{
    // Long enough for every track relay inside an interlocking to pick up again.
    private const long PowerSteadyTime = 2 * Second;

    private long _powerSteadyAt = long.MinValue;

    public string Id => id;

    public SiteKind Kind => kind;

    public Recorder Recorder => recorder;

    public Clock Clock => clock;

    public Dice Dice => dice;

    /// <summary>Meters from the west end of the line.</summary>
    public long Position { get; set; }

    public List<Track> Tracks { get; } = [];

    public List<Switch> Switches { get; } = [];

    public List<Device> Devices { get; } = [];

    public List<Signal> Signals { get; } = [];

    public List<Relay> Relays { get; } = [];

    public bool HasPower { get; private set; } = true;

    /// <summary>Until it is, the locking does not take a dropped track relay for a train.</summary>
    public bool IsPowerSteady => HasPower && clock.Now >= _powerSteadyAt;

    /// <summary>Up while the power is off, at a site that reports it.</summary>
    public Relay? PowerOff { get; set; }

    /// <summary>Installs a relay with a contact wired to the recorder.</summary>
    public Relay AddRelay(string name, long pickUpTime = 350)
    {
        var relay = new Relay(this, name, pickUpTime);
        relay.Changed += recorder.AddRelay(relay.Name, () => relay.IsUp);
        return relay;
    }

    /// <summary>Installs a recorded relay that holds through a loss of power.</summary>
    public Relay AddBatteryRelay(string name, long pickUpTime = 100)
    {
        var relay = AddRelay(name, pickUpTime);
        relay.IsOnBattery = true;
        return relay;
    }

    public void SetPower(bool isOn)
    {
        HasPower = isOn;
        _powerSteadyAt = clock.Now + PowerSteadyTime;
        PowerOff?.Feed(!isOn);
        Relays.ForEach(relay => relay.Respond());
    }
}
