namespace Telemetry.Simulation.Wayside;

internal enum DeviceKind
{
    Bridge,
    Detector,
}

/// <summary>A movable bridge or a slide fence: safe to pass while all its relays are up.</summary>
internal sealed class Device
{
    public Device(Site site, string id, DeviceKind kind, params Relay[] relays)
    {
        Site = site;
        Id = id;
        Kind = kind;
        Relays = relays;
        foreach (var relay in relays)
            relay.Feed(true);
        site.Devices.Add(this);
    }

    public Site Site { get; }

    public string Id { get; }

    public DeviceKind Kind { get; }

    public Relay[] Relays { get; }

    public bool IsSafe => Array.TrueForAll(Relays, relay => relay.IsUp);

    /// <summary>Its tender wants it, so no new route may be set over it.</summary>
    public bool IsClaimed { get; set; }
}
