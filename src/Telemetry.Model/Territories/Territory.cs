using System.IO.Enumeration;
using System.Text.RegularExpressions;
using Telemetry.Model.Events;

namespace Telemetry.Model.Territories;

/// <summary>The control table of a stretch of line, with every reference resolved. It is the unit of ordering and state.</summary>
internal sealed class Territory
{
    private (IReadOnlyList<FleetEntry> Entries, string Fingerprint) _railroadFleet = ([], "");

    public required string Name { get; init; }

    /// <summary>Changes when the file's content does, comments and layout aside.</summary>
    public string FileFingerprint { get; init; } = "";

    /// <summary>The bytes of its file, which a store keeps for reports. Null if it came from none.</summary>
    public byte[]? Source { get; set; }

    /// <summary>Changes with the file, or when any of the railroad's fleets or ends of cab signals does.</summary>
    public string Fingerprint => FileFingerprint + _railroadFleet.Fingerprint;

    public string? Railroad { get; init; }

    /// <summary>An IANA zone name, for times that carry no offset.</summary>
    public string? TimeZone { get; init; }

    public bool Signaled { get; init; } = true;

    /// <summary>The highest speed authorized, on a track that gives none.</summary>
    public double? Mph { get; init; }

    /// <summary>The stopping distance, on a route that gives none.</summary>
    public double? StoppingFeet { get; init; }

    /// <summary>The longest span between inner axles of anything that runs here.</summary>
    public double? InnerWheelbaseFeet { get; init; }

    /// <summary>The shortest span between outer axles of any locomotive that runs here.</summary>
    public double? OuterWheelbaseFeet { get; init; }

    public Timing Timing { get; init; } = new();

    public Dictionary<string, Aspect> Aspects { get; } =
        Aspect.BuiltIn.ToDictionary(aspect => aspect.Name, StringComparer.OrdinalIgnoreCase);

    public List<Site> Sites { get; } = [];

    public List<Section> Sections { get; } = [];

    public List<Recorder> Recorders { get; } = [];

    public List<FleetEntry> Fleet { get; } = [];

    public List<LogPattern> Logs { get; } = [];

    public HashSet<string> Disabled { get; } = [];

    /// <summary>The points that a condition reads as 1 or 0.</summary>
    public HashSet<Point> Relays { get; } = [];

    public IEnumerable<Track> Tracks => Sites.SelectMany(site => site.Tracks);

    public IEnumerable<Switch> Switches => Sites.SelectMany(site => site.Switches);

    public IEnumerable<Signal> Signals => Sites.SelectMany(site => site.Signals);

    public IEnumerable<Route> Routes => Signals.SelectMany(signal => signal.Routes);

    public IEnumerable<Element> Elements => Sites.SelectMany(site => site.Elements);

    /// <summary>Every condition in its file.</summary>
    public IEnumerable<Condition> Conditions =>
        Elements.SelectMany(element => element.Conditions.Concat(Mode.Of(element).Select(mode => mode.When)))
            .Concat(Sites.Select(site => site.PowerOff).OfType<Condition>());

    /// <summary>Every name that its events and measurements can carry.</summary>
    public IEnumerable<string> Names =>
    [
        Name, .. Recorders.Select(recorder => recorder.Unit), .. Sites.Select(site => site.Id), .. Routes.Select(route => route.Id),
        .. Conditions.SelectMany(condition => condition.Tests, (_, test) => test.Point.Name),
        .. Elements.Select(element => element.Id),
    ];

    /// <summary>How a locomotive is equipped: by this territory's fleet, or else by that of the first territory to list it.</summary>
    public FleetEntry? FleetOf(string unit) => Fleets.FirstOrDefault(entry => entry.Includes(unit));

    /// <summary>Its own, and then the rest of the railroad's.</summary>
    public IEnumerable<FleetEntry> Fleets => Fleet.Concat(_railroadFleet.Entries);

    /// <summary>Every signal of the railroad that ends cab signals, as SITE/ID. A locomotive may come here from past any of them.</summary>
    public IReadOnlyList<string> EndsOfCabSignals { get; set; } = [];

    /// <summary>Whether it has just the recorders that another version has.</summary>
    public bool HasRecordersOf(Territory other) =>
        Recorders.Select(recorder => recorder.Unit).ToHashSet().SetEquals(other.Recorders.Select(recorder => recorder.Unit));

    public void Admit(IReadOnlyList<FleetEntry> railroadFleet, string fingerprint) => _railroadFleet = (railroadFleet, fingerprint);
}

/// <param name="Settle">How long relays, and the clocks of two recorders, may lag.</param>
/// <param name="Propagation">How long a change may take to reach the next signal or the cab.</param>
/// <param name="Lateness">How long live events are held to put them in order.</param>
/// <param name="Throw">How long a power switch may take from one position to the other.</param>
/// <param name="Release">How long a switch may stay locked once nothing holds it.</param>
internal sealed record Timing(
    long Settle = 2 * Times.Second,
    long Propagation = 10 * Times.Second,
    long Lateness = 2 * Times.Second,
    long Throw = 15 * Times.Second,
    long Release = 2 * Times.Minute);

/// <summary>A wayside unit. Several sites may share one.</summary>
internal sealed class Recorder(string unit, string site)
{
    public string Unit { get; } = unit;

    public string Site { get; } = site;

    public long? Heartbeat { get; set; }

    /// <summary>How many values the counter has: 128 for one that runs from 0 to 127.</summary>
    public long? SeqWraps { get; set; }

    /// <summary>Whether events are missing between two values of the counter, which repeats or rises by one.</summary>
    public bool SkipsBetween(long before, long seq)
    {
        var rise = seq - before;
        if (rise is 0 or 1 || seq == Event.NoSeq || before == Event.NoSeq) return false;
        return SeqWraps is not { } wraps || ((rise % wraps) + wraps) % wraps is not (0 or 1);
    }
}

/// <summary>The tracks between two controlled points, which carry traffic one way at a time.</summary>
internal sealed record Section(string Id, IReadOnlyList<Track> Tracks, bool ReturnToTrain);

internal enum OnboardSystem { CabSignal, TrainControl, TrainStop }

/// <param name="Units">Globs.</param>
/// <param name="Points">What each channel means, such as speed, and the recorder's name for it.</param>
internal sealed record FleetEntry(
    IReadOnlyList<string> Units, OnboardSystem System, IReadOnlyDictionary<string, string> Points, double? RatedVolts)
{
    /// <summary>236.563.</summary>
    public const long UsualDelayTime = 8 * Times.Second;

    /// <summary>How long the apparatus may wait before it applies the brakes.</summary>
    public long DelayTime { get; init; } = UsualDelayTime;

    /// <summary>A downgrade must be acknowledged even if the cab signal comes back.</summary>
    public bool Latches { get; init; }

    /// <summary>Those of the territory that lists it, which its cab signals are named for.</summary>
    public IReadOnlyDictionary<string, Aspect> Aspects { get; init; } = new Dictionary<string, Aspect>();

    public string Fingerprint { get; init; } = "";

    public bool Includes(string unit) => Units.Any(glob => FileSystemName.MatchesSimpleExpression(glob, unit, ignoreCase: false));
}

/// <summary>How to read a line-based log: named groups in either pattern give an event's fields.</summary>
internal sealed record LogPattern(Regex File, Regex Line, string? TimeFormat);
