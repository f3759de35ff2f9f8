using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Trackage;

/// <summary>Where a switch is. Reversed, it takes a movement that is heading <paramref name="Facing"/> onto the branch.</summary>
internal sealed record Turnout(Switch Switch, Heading Facing, long At, Rail Branch);

/// <summary>The rails of one track circuit, or of a dark track: where they lie, what they join, and what stands on them.</summary>
internal sealed class Rail(Track track, long west)
{
    public Track Track => track;

    public long West => west;

    public long East { get; } = west + (track.Length * Meter);

    /// <summary>Null inside a controlled point, in a spur, and beyond the ends of the line.</summary>
    public Road? Road { get; set; }

    public Ends<Rail> Beyond { get; } = new();

    /// <summary>At each end, the signal that governs a movement leaving by it.</summary>
    public Ends<Signal> Signals { get; } = new();

    public List<Turnout> Turnouts { get; } = [];

    public List<Consist> Consists { get; } = [];

    /// <summary>Track with no circuit, which runs so many meters from <paramref name="start"/>.</summary>
    public static Rail Dark(Site site, long start, Heading heading, long length) =>
        new(new Track(site, "dark", length, isDark: true), heading == Heading.East ? start : start - (length * Meter));

    public static void Join(Rail west, Rail east) => (west.Beyond[Heading.East], east.Beyond[Heading.West]) = (east, west);

    public long End(Heading end) => end == Heading.East ? East : West;

    /// <summary>Adds a turnout whose branch begins at it.</summary>
    public Turnout AddBranch(Switch points, Heading facing, Rail branch)
    {
        branch.Beyond[facing.Opposite()] = this;
        Turnouts.Add(new Turnout(points, facing, branch.End(facing.Opposite()), branch));
        return Turnouts[^1];
    }

    /// <summary>Where a wheel at <paramref name="place"/> will leave these rails as the switches lie, and for which others.</summary>
    public (long At, Rail? Next) Exit(long place, Heading heading)
    {
        var exit = (At: End(heading), Next: Beyond[heading]);
        foreach (var turnout in Turnouts)
        {
            var diverges = turnout.Facing == heading && turnout.Switch.Lie == Position.Reverse;
            if (diverges && heading.Distance(place, turnout.At) >= 0 && heading.Distance(turnout.At, exit.At) >= 0)
                exit = (turnout.At, turnout.Branch);
        }

        return exit;
    }
}
