namespace Telemetry.Model.Territories;

internal enum SiteKind { Interlocking, AutomaticInterlocking, ControlledPoint, AutomaticBlock }

internal sealed class Site
{
    /// <summary>How long after its power is back a site's relays may still be picking up.</summary>
    public const long PowerRecovery = 5 * Times.Second;

    public required string Id { get; init; }

    public required SiteKind Kind { get; init; }

    public required string Unit { get; init; }

    public string? Name { get; init; }

    public double? Milepost { get; init; }

    public Timing Timing { get; init; } = new();

    /// <summary>The site has lost power, though its recorder runs on.</summary>
    public Condition? PowerOff { get; set; }

    public List<Track> Tracks { get; } = [];

    public List<Switch> Switches { get; } = [];

    public List<Device> Devices { get; } = [];

    public List<Signal> Signals { get; } = [];

    public IEnumerable<Element> Elements => [.. Tracks, .. Switches, .. Devices, .. Signals];

    public bool IsInterlocking => Kind is SiteKind.Interlocking or SiteKind.AutomaticInterlocking;

    public string Label => Name ?? Id;
}
