using Telemetry.Formats.Inspections;
using Telemetry.Model.Regulation;

namespace Telemetry.Inspections;

/// <summary>From most to least pressing.</summary>
internal enum InspectionStatus { Failed, Overdue, NoRecord, Due, Current }

/// <summary>A release that telemetry timed. Durations are in milliseconds.</summary>
internal sealed record Sighting(long Time, long Measured, long Required);

/// <summary>Where one required test of one piece of equipment stands.</summary>
/// <param name="Territory">Null for what no territory lists, such as a locomotive.</param>
internal sealed record Inspection(string? Territory, string Place, string Equipment, RequiredTest Test)
{
    public InspectionStatus Status { get; init; } = InspectionStatus.NoRecord;

    /// <summary>The defect, if the test is or becomes overdue.</summary>
    public Citation Citation { get; init; } = Test.Lapsed;

    /// <summary>The latest test, passed or failed.</summary>
    public TestRecord? LastTest { get; init; }

    /// <summary>The last day on which the test is in time; null with no record.</summary>
    public DateOnly? Due { get; init; }

    /// <summary>Negative once it is overdue.</summary>
    public int? DaysLeft { get; init; }

    public string Summary { get; init; } = "";

    /// <summary>When telemetry last saw this timer or lock hold. It is supporting evidence, and does not replace the test.</summary>
    public Sighting? SeenWorking { get; init; }

    /// <summary>When telemetry last saw it let go too soon.</summary>
    public Sighting? SeenFailing { get; init; }
}
