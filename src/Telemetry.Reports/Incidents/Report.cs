using System.Security.Cryptography;
using System.Text;
using Telemetry.Model.Serialization;
using Telemetry.Reports.Diagrams;
using Telemetry.Storage.Reports;

namespace Telemetry.Reports.Incidents;

/// <summary>Finds a territory as it was when a time was judged, with its file's SHA-256 where that is known.</summary>
internal delegate Task<(Territory? Territory, string? Sha256)> TerritoryAt(string name, long time, CancellationToken cancel);

/// <param name="Effect">What it did to tracks, switches and signals.</param>
/// <param name="Evidence">A finding cites it.</param>
internal sealed record ReportEvent(Moment Time, string Unit, string Point, string Value, long? Seq, string Effect, bool Evidence);

/// <summary>The facts of one incident. Filed ones are stored in this form, so a field can be added but never changed or removed.</summary>
internal sealed record Report
{
    /// <summary>49 CFR 233.7. The reports view has the same number.</summary>
    public const int DaysAllowed = 15;

    public int Format { get; init; } = 1;

    public required string Id { get; init; }

    public required ReportStatus Status { get; init; }

    /// <summary>A person entered it, and no recorder saw it.</summary>
    public bool Manual { get; init; }

    /// <summary>Every finding in it has been.</summary>
    public bool Withdrawn { get; init; }

    public required string Summary { get; init; }

    public string? Railroad { get; init; }

    public required string Territory { get; init; }

    public required string Site { get; init; }

    public required string Place { get; init; }

    public double? Milepost { get; init; }

    public required string Zone { get; init; }

    public required Moment Start { get; init; }

    public required string LocalStart { get; init; }

    public Moment? End { get; init; }

    public double? DurationS { get; init; }

    public required DateOnly Due { get; init; }

    public string? System { get; init; }

    /// <summary>Where the failure showed. What caused it is for a person to find.</summary>
    public required string Device { get; init; }

    public string? AspectShown { get; init; }

    public string? AspectIntended { get; init; }

    public IReadOnlyList<string> Trains { get; init; } = [];

    /// <summary>Those that a person has named.</summary>
    public string? NamedTrains { get; init; }

    public string? Section { get; init; }

    public string? DefectCode { get; init; }

    public required IReadOnlyList<string> Narrative { get; init; }

    public IReadOnlyList<string> Doubts { get; init; } = [];

    public CauseKind? CauseKind { get; init; }

    public string? Cause { get; init; }

    public string? CorrectiveAction { get; init; }

    public string? ReportingOfficer { get; init; }

    public Accident? Accident { get; init; }

    public string? DismissedReason { get; init; }

    public DateOnly? FiledOn { get; init; }

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>Lesser findings at the same place and time, such as the loss of shunt behind a release.</summary>
    public IReadOnlyList<Finding> Related { get; init; } = [];

    /// <summary>The latest on the same elements, before this.</summary>
    public IReadOnlyList<Finding> Earlier { get; init; } = [];

    public IReadOnlyList<ReportEvent> Events { get; init; } = [];

    public Drawing? Timing { get; init; }

    public string? EvidenceSha256 { get; init; }

    public string? TerritorySha256 { get; init; }

    public IReadOnlyList<TrailEntry> Trail { get; init; } = [];

    /// <summary>Of a line for each event, "time,unit,point,value,seq", each ended by a line feed.</summary>
    public static string Sha256Of(IEnumerable<ReportEvent> events) => Convert.ToHexStringLower(SHA256.HashData(
        Encoding.UTF8.GetBytes(string.Concat(events.Select(heard =>
            FormattableString.Invariant($"{Times.Iso(heard.Time)},{heard.Unit},{heard.Point},{heard.Value},{heard.Seq}\n"))))));
}
