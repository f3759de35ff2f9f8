using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Trackage;

/// <summary>An end of a siding or of double track, or a pair of crossovers. It may have a yard lead too.</summary>
internal sealed class ControlledPoint(Site site)
{
    public Site Site => site;

    /// <summary>The track circuits between its signals, one for each main.</summary>
    public List<Rail> Rails { get; } = [];

    /// <summary>Every road that ends at it.</summary>
    public List<Road> Roads { get; } = [];

    /// <summary>The dispatcher is to line no route here.</summary>
    public bool IsOutOfService { get; set; }

    public IEnumerable<PowerSwitch> Switches => site.Switches.OfType<PowerSwitch>();

    /// <summary>No route is set, and every switch is free to move.</summary>
    public bool IsIdle =>
        !IsOutOfService
        && Rails.TrueForAll(rail => rail.Track.IsFree && rail.Consists.Count == 0)
        && Switches.All(points => points is { IsAvailable: true, Blocked.IsUp: false });
}
