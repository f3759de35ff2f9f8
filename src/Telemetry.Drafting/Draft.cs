namespace Telemetry.Drafting;

/// <summary>A territory as logs show it, with the grounds for each part.</summary>
internal sealed class Draft(Observations seen)
{
    public const long Settle = 2 * Times.Second;

    /// <summary>What was seen fewer times than this is marked for review.</summary>
    public const int Enough = 3;

    public Observations Seen { get; } = seen;

    public List<DraftSite> Sites { get; } = [];

    public List<DraftSection> Sections { get; } = [];

    /// <summary>Units with no track, switch or signal, and their points.</summary>
    public List<(string Unit, List<string> Points)> OtherUnits { get; } = [];

    public IEnumerable<DraftTrack> Tracks => Sites.SelectMany(site => site.Tracks);

    public IEnumerable<DraftSwitch> Switches => Sites.SelectMany(site => site.Switches);

    public IEnumerable<DraftSignal> Signals => Sites.SelectMany(site => site.Signals);

    public IEnumerable<DraftRoute> Routes => Signals.SelectMany(signal => signal.Routes);

    public static string Often(int count) => count == 1 ? "once" : Words.Counted(count, "time");

    /// <param name="isCodeLine">Whether a unit names only the bits that are 1, so that some may never have been named.</param>
    public static Draft Learn(Observations seen, Func<string, bool> isCodeLine)
    {
        var draft = new Draft(seen);
        foreach (var unit in seen.Units) Inventory.Take(draft, unit, isCodeLine(unit.Name));
        RelayLags.Learn(draft);
        Adjacency.Learn(draft);
        SwitchPlaces.Learn(draft);
        Exits.LearnSwitches(draft);
        var joints = new Joints(draft);
        SignalPlaces.Learn(draft, joints);
        RouteFinder.Learn(draft, joints);
        Exits.LearnRoutes(draft);
        Protection.Learn(draft);
        SiteKinds.Learn(draft);
        Sectioning.Learn(draft);
        LockingTimes.Learn(draft);
        return draft;
    }

    /// <summary>Marks whatever the rules, run with this draft on the logs that it came from, find fault with.</summary>
    public void Contradict(IEnumerable<Finding> findings)
    {
        var elements = Sites.SelectMany(site => site.Tracks.Select(track => (Kind: "track", Element: (DraftElement)track))
                .Concat(site.Switches.Select(points => ("switch", (DraftElement)points)))
                .Concat(site.Signals.Select(signal => ("signal", (DraftElement)signal))))
            .ToDictionary(entry => (entry.Item1, entry.Item2.Site.Id, entry.Item2.Id), entry => entry.Item2);

        // Other warnings, such as a loss of shunt, would be raised whatever the layout.
        var doubts = findings.Where(finding => finding.Rule.Severity == Severity.Critical
            || finding.Rule == Rule.UnexplainedOccupancy || finding.Rule == Rule.PassedAtStop);
        foreach (var same in doubts.GroupBy(finding => (finding.Rule, finding.Site, finding.Subject)))
        {
            elements.GetValueOrDefault((same.Key.Rule.Subject, same.Key.Site, same.Key.Subject))?.Doubt("id",
                $"With this draft, these logs give {same.Key.Rule.Name} {Often(same.Count())}, first at {Times.Iso(same.First().Start)}. "
                + "That is a fault in the field or a mistake here.");
        }
    }
}

/// <param name="Key">The key of the territory file that it is about.</param>
internal sealed record Remark(string Key, string Text, bool ForReview);

internal abstract class Drafted
{
    public required string Id { get; set; }

    public List<Remark> Remarks { get; } = [];

    public void Note(string key, string text, bool doubtful = false) => Remarks.Add(new Remark(key, text, doubtful));

    public void Doubt(string key, string text) => Note(key, text, doubtful: true);
}

internal sealed class DraftSite : Drafted
{
    public required ObservedUnit Unit { get; init; }

    public SiteKind Kind { get; set; } = SiteKind.ControlledPoint;

    public long? Heartbeat { get; set; }

    public long? SeqWraps { get; set; }

    public List<DraftTrack> Tracks { get; } = [];

    public List<DraftSwitch> Switches { get; } = [];

    public List<DraftDevice> Devices { get; } = [];

    public List<DraftSignal> Signals { get; } = [];

    /// <summary>The points that nothing in the draft reads.</summary>
    public SortedSet<string> Unknown { get; } = new(StringComparer.Ordinal);
}

internal abstract class DraftElement : Drafted
{
    public required DraftSite Site { get; init; }

    public string NameFrom(DraftSite? site) => site == Site ? Id : $"{Site.Id}/{Id}";
}

internal sealed class DraftTrack : DraftElement
{
    public required Condition Occupied { get; init; }

    /// <summary>With each loss of shunt bridged, and a slow relay's lag taken out.</summary>
    public required Spells Trains { get; set; }

    public long ShuntTime { get; set; }

    public long ClearTime { get; set; }

    /// <summary>Its name says that it lies outside the home signals, so no power switch is in it.</summary>
    public bool IsBlock { get; init; }

    /// <summary>With how many trains passed between the two.</summary>
    public Dictionary<DraftTrack, int> Neighbors { get; } = [];

    public HashSet<DraftTrack> UnsureNeighbors { get; } = [];

    public bool Entry { get; set; }

    /// <summary>The track that this is only a second indication of.</summary>
    public DraftTrack? Repeats { get; set; }

    public DraftTrack? RepeatedBy { get; set; }

    public IEnumerable<long> Changes => Trains.Starts.Concat(Trains.Ends);

    /// <summary>No neighbor had a train at about that time, so one that came or went then appeared or vanished.</summary>
    public bool IsAlone(long time) =>
        !Neighbors.Keys.Any(neighbor => neighbor.Trains.Touching(time - Draft.Settle, time + Draft.Settle).Any());
}

/// <summary>From leaving one position to reaching the other.</summary>
internal readonly record struct Throw(long Left, long Reached);

internal sealed class DraftSwitch : DraftElement
{
    public required Condition Normal { get; init; }

    public required Condition Reverse { get; init; }

    public required Spells WhenNormal { get; init; }

    public required Spells WhenReverse { get; init; }

    public required List<Throw> Throws { get; init; }

    public Condition? Unlocked { get; set; }

    public Spells WhenUnlocked { get; set; } = Spells.None;

    public SwitchKind Kind { get; set; }

    public DraftTrack? Track { get; set; }

    /// <summary>The tracks that were proved to lock it, such as both of a crossover's, and those that only may.</summary>
    public Dictionary<DraftTrack, bool> LockedBy { get; } = [];

    public Locking? Locking { get; set; }

    public Position? Exit { get; set; }

    public IEnumerable<long> Releases => Unlocked is null ? Throws.Select(thrown => thrown.Left) : WhenUnlocked.Starts;

    public Position? At(long time) => WhenNormal.Covers(time) ? Position.Normal : WhenReverse.Covers(time) ? Position.Reverse : null;
}

internal sealed class DraftDevice : DraftElement
{
    public required DeviceKind Kind { get; init; }

    public required Condition Safe { get; init; }
}

/// <summary>A train taking a signal: the signal's spell at proceed, and the train's on the first track.</summary>
internal sealed record Acceptance(Spell Proceed, Spell Entry)
{
    /// <summary>A moment at which the route was surely lined.</summary>
    public long Lined => Math.Max(Proceed.From, Math.Min(Proceed.To, Entry.From) - 1);
}

internal sealed class DraftSignal : DraftElement
{
    public required List<(string Aspect, Condition When)> Aspects { get; set; }

    public List<(string Aspect, Condition When)> Intended { get; set; } = [];

    public Spells Proceed { get; set; } = Spells.None;

    /// <summary>Its name may mean that 1 is stop.</summary>
    public bool MayBeInverted { get; init; }

    public DraftTrack? First { get; set; }

    public DraftTrack? Approach { get; set; }

    public List<Acceptance> Acceptances { get; set; } = [];

    public List<DraftRoute> Routes { get; } = [];

    public List<DraftSignal> Conflicts { get; } = [];

    public Locking? Locking { get; set; }

    public Condition Favorable => new Condition.Any([.. Aspects.Where(entry => entry.Aspect != "restricting").Select(entry => entry.When)]);

    public Condition Showing(params string[] aspects) =>
        new Condition.Any([.. Aspects.Where(entry => aspects.Length == 0 || aspects.Contains(entry.Aspect)).Select(entry => entry.When)]);
}

internal sealed class DraftRoute : Drafted
{
    public required DraftSignal Signal { get; init; }

    public required List<DraftTrack> Tracks { get; set; }

    public required List<Acceptance> Trains { get; init; }

    public Dictionary<DraftSwitch, Position> Switches { get; } = [];

    public List<DraftDevice> Devices { get; } = [];

    /// <summary>The signal at its far end.</summary>
    public DraftSignal? Next { get; set; }

    public (DraftSection Section, string Direction)? Enters { get; set; }

    public bool Exit { get; set; }

    /// <summary>The signal's spells at proceed with this route lined.</summary>
    public IEnumerable<Spell> Cleared => Signal.Proceed.All.Where(spell =>
        Switches.All(entry => entry.Key.At(spell.From + (spell.Length / 2)) == entry.Value));
}

internal sealed class DraftSection : Drafted
{
    public required List<DraftTrack> Tracks { get; init; }
}
