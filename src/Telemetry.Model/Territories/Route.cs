namespace Telemetry.Model.Territories;

internal sealed class Route
{
    public required Signal Signal { get; init; }

    public required string Id { get; init; }

    /// <summary>In running order; never empty.</summary>
    public required IReadOnlyList<Track> Tracks { get; init; }

    public IReadOnlyList<SwitchSetting> Switches { get; init; } = [];

    public Signal? Next { get; init; }

    public IReadOnlyList<SectionEntry> Enters { get; init; } = [];

    public IReadOnlyList<Device> Devices { get; init; } = [];

    public IReadOnlyList<Signal> NamedConflicts { get; init; } = [];

    /// <summary>How far a train at the authorized speed runs under a service application, where that is not the territory's.</summary>
    public double? StoppingFeet { get; init; }

    /// <summary>It ends off circuit, beyond its last track.</summary>
    public bool Exit { get; init; }

    public bool RunsOver(Switch points) => Switches.Any(entry => entry.Switch == points);

    public bool ConflictsWith(Route other)
    {
        if (Signal == other.Signal) return false;
        if (NamedConflicts.Contains(other.Signal) || other.NamedConflicts.Contains(Signal)) return true;
        for (var mine = 0; mine < Enters.Count; mine++)
        {
            for (var theirs = 0; theirs < other.Enters.Count; theirs++)
            {
                if (Enters[mine].Opposes(other.Enters[theirs])) return true;
            }
        }

        var following = Next == other.Signal || other.Next == Signal;
        var bothAutomatic = Signal.Site.Kind == SiteKind.AutomaticBlock && other.Signal.Site.Kind == SiteKind.AutomaticBlock;
        return !following && !bothAutomatic && Shared(other).Tracks > 0;
    }

    /// <summary>True where two restricting aspects may face each other. Routes that only cross share nothing, and never may.</summary>
    public bool SharesOnlyRestrictedTrack(Route other) => Shared(other) is ( > 0 and var tracks, var restricted) && restricted == tracks;

    private (int Tracks, int Restricted) Shared(Route other)
    {
        var (tracks, restricted) = (0, 0);
        for (var index = 0; index < Tracks.Count; index++)
        {
            if (other.Tracks.Contains(Tracks[index]))
                (tracks, restricted) = (tracks + 1, restricted + (Tracks[index].RestrictedSpeed ? 1 : 0));
        }

        return (tracks, restricted);
    }
}

/// <summary>How a switch must lie for a route.</summary>
internal sealed record SwitchSetting(Switch Switch, Position Position);

/// <summary>The way in which a route runs into a section.</summary>
internal sealed record SectionEntry(Section Section, string Direction)
{
    public bool Opposes(SectionEntry other) => Section == other.Section && Direction != other.Direction;
}
