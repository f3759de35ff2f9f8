namespace Telemetry.Model;

/// <summary>Something at a site whose state the recorders report.</summary>
internal abstract class Element
{
    public required Site Site { get; init; }

    public required string Id { get; init; }

    public abstract IEnumerable<Condition> Conditions { get; }

    /// <summary>The name as someone at <paramref name="site"/> would say it.</summary>
    public string NameFrom(Site site) => site == Site ? Id : $"{Id} at {Site.Label}";
}

internal sealed class Track : Element
{
    public required Condition Occupied { get; init; }

    public bool Entry { get; init; }

    public bool RestrictedSpeed { get; init; }

    public List<Track> Neighbors { get; } = [];

    /// <summary>Trains may appear and vanish here.</summary>
    public bool IsOpenEnded => Entry || Neighbors.Count == 0;

    public override IEnumerable<Condition> Conditions => [Occupied];

    public void Adjoin(Track other)
    {
        if (other == this || Neighbors.Contains(other)) return;
        Neighbors.Add(other);
        other.Neighbors.Add(this);
    }
}

internal enum SwitchKind { Power, ElectricLock, Hand }

internal enum Position { Normal, Reverse }

/// <summary>A switch, derail or movable frog.</summary>
internal sealed class Switch : Element
{
    public required SwitchKind Kind { get; init; }

    public required Condition Normal { get; init; }

    public required Condition Reverse { get; init; }

    public Condition? Unlocked { get; init; }

    public Track? Track { get; init; }

    public bool LossOfShuntProtection { get; init; } = true;

    public Locking? Locking { get; init; }

    public override IEnumerable<Condition> Conditions => Unlocked is null ? [Normal, Reverse] : [Normal, Reverse, Unlocked];
}

/// <summary>Time locking, or approach locking, which runs its time only while a train approaches.</summary>
internal sealed record Locking(bool Approach, long Time);

internal enum DeviceKind { Bridge, Detector }

internal sealed class Device : Element
{
    public required DeviceKind Kind { get; init; }

    public required Condition Safe { get; init; }

    public override IEnumerable<Condition> Conditions => [Safe];
}

internal sealed class Signal : Element
{
    /// <summary>The signal shows the first whose condition is true, else stop.</summary>
    public required IReadOnlyList<(Aspect Aspect, Condition When)> Aspects { get; init; }

    public IReadOnlyList<(Aspect Aspect, Condition When)> Intended { get; init; } = [];

    /// <summary>Nearest first.</summary>
    public IReadOnlyList<Track> Approach { get; init; } = [];

    public Locking? Locking { get; init; }

    public List<Route> Routes { get; } = [];

    public override IEnumerable<Condition> Conditions => Aspects.Concat(Intended).Select(entry => entry.When);
}
