namespace Telemetry.Model.Territories;

/// <summary>Something at a site whose state the recorders report.</summary>
internal abstract class Element
{
    public required Site Site { get; init; }

    public required string Id { get; init; }

    /// <summary>As SITE/ID, which no other element of its kind in the territory has.</summary>
    public string Path => $"{Site.Id}/{Id}";

    /// <summary>Those that give its state, and so are a finding's evidence.</summary>
    public abstract IEnumerable<Condition> Conditions { get; }

    public bool IsNamed(string site, string id) => site == Site.Id && id == Id;

    /// <summary>The name as someone at <paramref name="site"/> would say it.</summary>
    public string NameFrom(Site site) => site == Site ? Id : $"{Id} at {Site.Label}";
}

internal sealed class Track : Element
{
    public required Condition Occupied { get; init; }

    public bool Entry { get; init; }

    public bool RestrictedSpeed { get; init; }

    /// <summary>The highest speed authorized over it, where that is not the territory's.</summary>
    public double? Mph { get; init; }

    public double? Feet { get; init; }

    /// <summary>The longest stretch of it in which wheels do not shunt.</summary>
    public double? DeadSectionFeet { get; init; }

    /// <summary>A trap circuit or the like makes up for a short track circuit or a long dead section.</summary>
    public bool SpecialCircuit { get; init; }

    /// <summary>It is not main track.</summary>
    public bool Siding { get; init; }

    /// <summary>At a relayed cut-section, the track whose energy comes through this one's relay.</summary>
    public Track? Feeds { get; set; }

    /// <summary>How long its relay may take to drop.</summary>
    public long ShuntTime { get; init; }

    /// <summary>How long its relay may take to pick up.</summary>
    public long ClearTime { get; init; }

    /// <summary>It is under track and time, or out of service.</summary>
    public Condition? Blocked { get; init; }

    public List<Track> Neighbors { get; } = [];

    /// <summary>Trains may appear and vanish here.</summary>
    public bool IsOpenEnded => Entry || Neighbors.Count == 0;

    /// <summary>A short engine may vanish in its dead section, and a special circuit protects it meanwhile.</summary>
    public bool MayHideAnEngine => DeadSectionFeet > 0 && SpecialCircuit;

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

    public bool Derail { get; init; }

    public bool MechanicalLock { get; init; }

    /// <summary>Trains may not clear the main track here.</summary>
    public bool NoClearing { get; init; }

    /// <summary>The position that leads off circuit.</summary>
    public Position? Exit { get; init; }

    /// <summary>A dual-control switch is in hand.</summary>
    public Condition? Hand { get; init; }

    /// <summary>The dispatcher has blocked it.</summary>
    public Condition? Blocked { get; init; }

    /// <summary>Its usual time to throw.</summary>
    public long? Stroke { get; init; }

    /// <summary>It is known when it is locked: by its lock relay, or for a power switch, by a train's being on it.</summary>
    public bool HasLocking => Kind == SwitchKind.Power || Unlocked is not null;

    public override IEnumerable<Condition> Conditions => Unlocked is null ? [Normal, Reverse] : [Normal, Reverse, Unlocked];
}

/// <summary>Time locking, or approach locking, which runs its time only while a train approaches.</summary>
internal sealed record Locking(bool Approach, long Time)
{
    /// <summary>236.109 lets a timer run as little as 90% of its time.</summary>
    public long Least => Time * 9 / 10;

    public bool IsCutShortAt(long taken) => taken * 10 < Time * 9;
}

/// <summary>The hand switch whose lock a signal stands in for, and the time that must run before that signal clears.</summary>
internal sealed record InLieu(Switch Switch, Locking? Locking);

internal enum DeviceKind { Bridge, Detector }

internal sealed class Device : Element
{
    public required DeviceKind Kind { get; init; }

    public required Condition Safe { get; init; }

    /// <summary>From the nearest signal that it controls to where a train must be stopped.</summary>
    public double? FeetFromSignal { get; init; }

    public override IEnumerable<Condition> Conditions => [Safe];
}

/// <summary>An aspect of a signal, and the condition under which it is lit.</summary>
internal sealed record Display(Aspect Aspect, Condition When);

internal sealed class Signal : Element
{
    /// <summary>The signal shows the first whose condition is true, else stop.</summary>
    public required IReadOnlyList<Display> Aspects { get; init; }

    public IReadOnlyList<Display> Intended { get; init; } = [];

    /// <summary>Nearest first.</summary>
    public IReadOnlyList<Track> Approach { get; init; } = [];

    public Locking? Locking { get; init; }

    public List<Route> Routes { get; } = [];

    /// <summary>True while some lamp is proved.</summary>
    public Condition? Lit { get; init; }

    /// <summary>Its lamps are dark until a train approaches.</summary>
    public bool ApproachLit { get; init; }

    /// <summary>How far beyond it the first track circuit begins.</summary>
    public double? JointFeet { get; init; }

    public InLieu? InLieuOfLock { get; init; }

    /// <summary>It can show restricting, so the office aspect "proceed" may be no better than that.</summary>
    public bool CallOn { get; init; } = true;

    /// <summary>Its route stays locked for the next train.</summary>
    public Condition? Fleeted { get; init; }

    public bool EndsCabSignals { get; init; }

    public bool IsAutomatic => Site.Kind == SiteKind.AutomaticBlock;

    public override IEnumerable<Condition> Conditions =>
        Aspects.Concat(Intended).Select(entry => entry.When).Concat(Lit is null ? [] : [Lit]);
}
