using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Trackage;

/// <summary>One track from a controlled point to the next: a main, a siding or a yard lead. The dispatcher gives it out whole.</summary>
internal sealed class Road(Stretch stretch, string name)
{
    public Stretch Stretch => stretch;

    public string Name => name;

    /// <summary>Its blocks, from west to east.</summary>
    public List<Rail> Rails { get; } = [];

    public List<Turnout> Spurs { get; } = [];

    /// <summary>Its traffic locking. There is none between the ends of a siding, or in a yard.</summary>
    public Section? Section { get; set; }

    /// <summary>The road beside it.</summary>
    public Road? Other => stretch.Roads.Count == 2 ? stretch.Roads[stretch.Roads[0] == this ? 1 : 0] : null;

    public bool IsSiding => stretch.Kind == StretchKind.Siding && stretch.Roads[1] == this;

    /// <summary>The trains that have been given it and have not left it, in the order in which they run.</summary>
    public List<Movement> Trains { get; } = [];

    /// <summary>A local that has it to itself, and may move either way.</summary>
    public Movement? WorkedBy { get; set; }

    /// <summary>Cars that were set out on it.</summary>
    public Consist? Cars { get; set; }

    /// <summary>No more trains are to be given it.</summary>
    public bool IsOutOfService { get; set; }

    public IEnumerable<Track> Tracks => Rails.Select(rail => rail.Track);

    /// <summary>Nobody has it, and its circuits agree.</summary>
    public bool IsIdle => Trains.Count == 0 && Cars is null && !IsOutOfService && Tracks.All(track => track.IsFree);

    public Rail Last(Heading heading) => heading == Heading.East ? Rails[^1] : Rails[0];

    public long End(Heading heading) => Last(heading).End(heading);

    /// <summary>The signal at the controlled point where it ends. Null where it leads off the line.</summary>
    public Signal? HomeSignal(Heading heading) => Last(heading).Signals[heading];

    public Route RouteTo(Road next, Heading heading) => HomeSignal(heading)!.Routes.Find(route => route.Id == next.Name)!;
}
