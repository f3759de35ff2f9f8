using Telemetry.Model.Events;

namespace Telemetry.Model.Findings;

/// <summary>
/// What a territory's judge knew at a time, by name, so that any later release and any version of the territory file can start from
/// it. It is stored as JSON. Fields may be added, but none may be renamed or change its meaning.
/// </summary>
internal sealed record Checkpoint(long Time, IReadOnlyList<UnitReadings> Units)
{
    /// <summary>Checkpoints fall on multiples of this in event time, so that judging again replaces them.</summary>
    public const long Every = 12 * Times.Hour;

    public IReadOnlyList<Finding> OpenFindings { get; init; } = [];

    /// <summary>Null if it was made from the readings alone.</summary>
    public IReadOnlyList<TrainRecord>? Trains { get; init; }

    /// <summary>What the rules have learned, under keys like "throws W1/1".</summary>
    public IReadOnlyDictionary<string, long[]> Learned { get; init; } = new Dictionary<string, long[]>();

    /// <summary>The last time at which one is due, up to and including this.</summary>
    public static long DueBy(long time) => time - (((time % Every) + Every) % Every);

    /// <summary>Only what it has of some sites and their recorder.</summary>
    public Checkpoint Of(IReadOnlyList<string> sites, string unit)
    {
        bool IsThere(string path) => sites.Any(site => path.StartsWith($"{site}/", StringComparison.Ordinal));
        return new Checkpoint(Time, [.. Units.Where(one => one.Unit == unit)])
        {
            OpenFindings = [.. OpenFindings.Where(finding => sites.Contains(finding.Site))],
            Trains = [.. Trains?.Where(train => IsThere(train.Head)) ?? []],
            Learned = Learned.Where(one => IsThere(one.Key[(one.Key.IndexOf(' ') + 1)..])).ToDictionary(),
        };
    }

    /// <summary>With another's open findings and trains, and what that has learned.</summary>
    public Checkpoint With(Checkpoint other) => this with
    {
        OpenFindings = [.. OpenFindings, .. other.OpenFindings],
        Trains = [.. Trains ?? [], .. other.Trains ?? []],
        Learned = other.Learned.UnionBy(Learned, one => one.Key).ToDictionary(),
    };
}

/// <summary>
/// The last few changes of each of a unit's points since its last gap, and its last event. The four lists run side by side, in time
/// order.
/// </summary>
/// <param name="Visit">Set for a locomotive.</param>
internal sealed record UnitReadings(string Unit, long[] Times, long[] Seqs, string[] Points, string[] Values, VisitRecord? Visit = null)
{
    public static UnitReadings Of(string unit, IReadOnlyCollection<Event> inOrder, NameTable names) => new(
        unit,
        [.. inOrder.Select(reading => reading.Time)],
        [.. inOrder.Select(reading => reading.Seq)],
        [.. inOrder.Select(reading => names[reading.Point])],
        [.. inOrder.Select(reading => reading.Value.ToText(names))]);

    public Event[] ToEvents(NameTable names)
    {
        var unit = names.Intern(Unit);
        return [.. Times.Select((time, index) => new Event
        {
            Time = time,
            Seq = Seqs[index],
            Unit = unit,
            Point = names.Intern(Points[index]),
            Value = Value.TryParseNumber(Values[index], out var number) ? number : Value.FromWord(names.Intern(Values[index])),
        })];
    }
}

/// <summary>A locomotive's latest stay in the territory.</summary>
/// <param name="Left">Null while it is there.</param>
internal sealed record VisitRecord(long Arrived, long LastHeard, long? Left);

/// <summary>A train. Tracks are named as SITE/ID.</summary>
/// <param name="FirstSeenOn">With <paramref name="FirstSeenAt"/>, this gives its name.</param>
/// <param name="Certainty">"sure", "doubtful" or "unexplained".</param>
/// <param name="Stays">The tracks that it holds. A lost train has none.</param>
internal sealed record TrainRecord(
    string FirstSeenOn, long FirstSeenAt, string Certainty, string Head, string? Direction, string? Locomotive, StayRecord[] Stays)
{
    /// <summary>It was left behind by another train at this time, and has not moved since.</summary>
    public long? LeftBehindAt { get; init; }

    public LossRecord? Lost { get; init; }
}

internal sealed record StayRecord(string Track, long Entered, string? Direction);

/// <param name="Into">The track that it was heading into, if that is known.</param>
/// <param name="Blamed">The track that is failing to show it.</param>
internal sealed record LossRecord(long At, string? Into, string Blamed);
