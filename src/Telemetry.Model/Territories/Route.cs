namespace Telemetry.Model;

internal sealed class Route
{
    public required Signal Signal { get; init; }

    public required string Id { get; init; }

    /// <summary>In running order; never empty.</summary>
    public required IReadOnlyList<Track> Tracks { get; init; }

    public IReadOnlyList<(Switch Switch, Position Position)> Switches { get; init; } = [];

    public Signal? Next { get; init; }

    public IReadOnlyList<(Section Section, string Direction)> Enters { get; init; } = [];

    public IReadOnlyList<Device> Devices { get; init; } = [];

    public IReadOnlyList<Signal> NamedConflicts { get; init; } = [];

    /// <summary>How far a train at the authorized speed runs under a service application, where that is not the territory's.</summary>
    public double? StoppingFeet { get; init; }

    public bool RunsOver(Switch points) => Switches.Any(entry => entry.Switch == points);

    public bool ConflictsWith(Route other)
    {
        if (Signal == other.Signal) return false;
        if (NamedConflicts.Contains(other.Signal) || other.NamedConflicts.Contains(Signal)) return true;
        if (Enters.Any(mine => other.Enters.Any(theirs => mine.Section == theirs.Section && mine.Direction != theirs.Direction)))
            return true;

        var following = Next == other.Signal || other.Next == Signal;
        var bothAutomatic = Signal.Site.Kind == SiteKind.AutomaticBlock && other.Signal.Site.Kind == SiteKind.AutomaticBlock;
        return !following && !bothAutomatic && Tracks.Any(other.Tracks.Contains);
    }

    /// <summary>True where two restricting aspects may face each other. Routes that only cross share nothing, and never may.</summary>
    public bool SharesOnlyRestrictedTrack(Route other)
    {
        var shared = Tracks.Intersect(other.Tracks).ToList();
        return shared.Count > 0 && shared.All(track => track.RestrictedSpeed);
    }
}
