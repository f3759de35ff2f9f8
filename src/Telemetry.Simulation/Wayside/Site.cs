using Telemetry.Simulation.Recording;
using Telemetry.Simulation.Signaling;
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

    /// <summary>Installs a relay with a contact wired to the recorder.</summary>
    public Relay AddRelay(string name, long pickUpTime = 350)
    {
        var relay = new Relay(this, name, pickUpTime);
        recorder.Watch(relay);
        return relay;
    }
}
