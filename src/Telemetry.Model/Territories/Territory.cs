using System.Text.RegularExpressions;

namespace Telemetry.Model;

/// <summary>The control table of a stretch of line, with every reference resolved. It is the unit of ordering and state.</summary>
internal sealed class Territory
{
    public required string Name { get; init; }

    /// <summary>Changes when the file's content does, comments and layout aside.</summary>
    public string Fingerprint { get; init; } = "";

    public string? Railroad { get; init; }

    /// <summary>An IANA zone name, for times that carry no offset.</summary>
    public string? TimeZone { get; init; }

    public bool Signaled { get; init; } = true;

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

    public IEnumerable<Element> Elements =>
        Sites.SelectMany(site => site.Tracks.Concat<Element>([.. site.Switches, .. site.Devices, .. site.Signals]));

    /// <summary>Every name that its events and measurements can carry.</summary>
    public IEnumerable<string> Names =>
    [
        Name, .. Recorders.Select(recorder => recorder.Unit), .. Sites.Select(site => site.Id), .. Routes.Select(route => route.Id),
        .. Elements.SelectMany(element => element.Conditions).SelectMany(condition => condition.Tests, (_, test) => test.Point.Name),
        .. Elements.Select(element => element.Id),
    ];
}

/// <param name="Settle">How long relays, and the clocks of two recorders, may lag.</param>
/// <param name="Propagation">How long a change may take to reach the next signal or the cab.</param>
/// <param name="Lateness">How long live events are held to put them in order.</param>
internal sealed record Timing(long Settle = 2 * Times.Second, long Propagation = 10 * Times.Second, long Lateness = 2 * Times.Second);

/// <summary>A wayside unit. Several sites may share one.</summary>
internal sealed class Recorder(string unit, string site)
{
    public string Unit { get; } = unit;

    public string Site { get; } = site;

    public long? Heartbeat { get; set; }

    /// <summary>How many values the counter has: 128 for one that runs from 0 to 127.</summary>
    public long? SeqWraps { get; set; }
}

/// <summary>The tracks between two controlled points, which carry traffic one way at a time.</summary>
internal sealed record Section(string Id, IReadOnlyList<Track> Tracks, bool ReturnToTrain);

internal enum OnboardSystem { CabSignal, TrainControl, TrainStop }

/// <param name="Units">Globs.</param>
/// <param name="Points">What each channel means, such as speed, and the recorder's name for it.</param>
internal sealed record FleetEntry(
    IReadOnlyList<string> Units, OnboardSystem System, IReadOnlyDictionary<string, string> Points, double? RatedVolts);

/// <summary>How to read a line-based log: named groups in either pattern give an event's fields.</summary>
internal sealed record LogPattern(Regex File, Regex Line, string? TimeFormat);
