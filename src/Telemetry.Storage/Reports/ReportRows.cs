using System.Globalization;
using System.Text.Json;
using Telemetry.Model.Serialization;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage.Reports;

internal enum ReportStatus { Draft, Confirmed, Dismissed, Filed }

internal enum ReportFormat { Json, Html, Pdf }

/// <summary>For the summary by cause. A person chooses it.</summary>
internal enum CauseKind
{
    EquipmentFailure, WiringError, DesignError, MaintenanceError, SoftwareError, PoorShunt, ForeignCurrent, Weather, OutsideDamage,
    PhantomAspect, Other, NotFound,
}

/// <summary>What only a person can say. Nothing else ever fills these in.</summary>
/// <param name="Trains">Beyond those that the recorders name.</param>
internal sealed record Details(
    CauseKind? CauseKind = null, string? Cause = null, string? CorrectiveAction = null, string? ReportingOfficer = null,
    string? Trains = null);

/// <summary>49 CFR 233.5 allows 24 hours, from when the railroad learns of an accident, to telephone the FRA.</summary>
internal sealed record Accident(Moment LearnedAt, Moment? TelephonedAt = null);

/// <summary>A failure that no recorder saw, as a person describes it.</summary>
internal sealed record ManualEntry(
    string Territory, string Site, Moment Start, string Device, string Description, string? AspectShown = null,
    string? AspectIntended = null);

/// <summary>All that people have entered on a report.</summary>
internal sealed record ReportState(
    ReportStatus Status, Details Details, Accident? Accident = null, ManualEntry? ManualEntry = null, string? DismissedReason = null,
    DateOnly? FiledOn = null);

/// <summary>A row of the reports view.</summary>
/// <param name="Date">In the territory's zone.</param>
/// <param name="Withdrawn">Every finding in it has been.</param>
internal sealed record ReportHead(
    string Id, string Territory, string Site, Moment Start, DateOnly Date, DateOnly Due, string Summary, ReportStatus Status, bool Manual,
    bool Withdrawn, DateOnly? FiledOn, Moment? AccidentLearnedAt, Moment? AccidentTelephonedAt);

internal sealed record TrailEntry(Moment Time, string Who, string Action, string Note);

/// <param name="Documents">Only for a filing.</param>
internal sealed record ReportAction(
    ReportHead Head, TrailEntry Entry, ReportState State, IReadOnlyDictionary<ReportFormat, byte[]>? Documents);

internal sealed record Membership(string Finding, string Report, DateOnly LocalDate, Moment Time);

internal sealed class MembershipRows : ProjectedRows<Membership>
{
    public MembershipRows() : base("report_findings")
    {
        Text("finding", row => row.Finding);
        Text("report", row => row.Report);
        Text("local_date", row => row.LocalDate.ToString("O", CultureInfo.InvariantCulture));
        Time("time", row => row.Time);
    }
}

internal sealed class ReportActionRows : ProjectedRows<ReportAction>
{
    public ReportActionRows() : base("report_log")
    {
        Text("report", row => row.Head.Id);
        Time("time", row => row.Entry.Time);
        Text("who", row => row.Entry.Who);
        Text("action", row => row.Entry.Action);
        Text("note", row => row.Entry.Note);
        Text("status", row => row.State.Status.Word());
        Text("state", row => JsonSerializer.Serialize(row.State, Json.Options));
        Text("territory", row => row.Head.Territory);
        Text("site", row => row.Head.Site);
        Time("start", row => row.Head.Start);
        Text("local_date", row => row.Head.Date.ToString("O", CultureInfo.InvariantCulture));
        Text("summary", row => row.Head.Summary);
        foreach (var format in Enum.GetValues<ReportFormat>()) Bytes(format.Word(), row => row.Documents?[format] ?? []);
    }
}
