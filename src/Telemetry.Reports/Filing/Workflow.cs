using Telemetry.Model.Serialization;
using Telemetry.Reports.Incidents;
using Telemetry.Storage.Reports;

namespace Telemetry.Reports.Filing;

/// <summary>A step that a person takes on a report, and its line in the audit trail.</summary>
internal sealed record Move(ReportState State, string Action, string Note);

/// <summary>A step that is not allowed.</summary>
/// <param name="field">What was given wrongly; null if it is the report's state that forbids it.</param>
internal sealed class RefusedMove(string message, string? field = null) : Exception(message)
{
    public string? Field { get; } = field;
}

/// <summary>A draft is confirmed or dismissed, and either can be undone. A confirmed report is filed, and that cannot.</summary>
internal static class Workflow
{
    public static Move Describe(ReportState state, Details details)
    {
        (string Name, string? Before, string? After)[] fields =
        [
            ("Kind of cause", state.Details.CauseKind?.Word(), details.CauseKind?.Word()), ("Cause", state.Details.Cause, details.Cause),
            ("Corrective action", state.Details.CorrectiveAction, details.CorrectiveAction),
            ("Reporting officer", state.Details.ReportingOfficer, details.ReportingOfficer),
            ("Trains", state.Details.Trains, details.Trains),
        ];
        var changes = fields.Where(field => field.Before != field.After).Select(field => $"{field.Name}: {field.After ?? "(removed)"}");
        return new Move(Unfiled(state) with { Details = details }, "edited", string.Join('\n', changes));
    }

    public static Move Flag(ReportFile file, Accident? accident, long now)
    {
        if (accident?.LearnedAt < file.Report.Start - Times.Minute || accident?.LearnedAt > now + Times.Minute)
            throw new RefusedMove("The railroad must have learned of the accident after the failure, and by now.", "learned_at");
        if (accident?.TelephonedAt < accident?.LearnedAt - Times.Minute || accident?.TelephonedAt > now + Times.Minute)
            throw new RefusedMove("The call must have been made after the railroad learned of the accident, and by now.", "telephoned_at");
        var (action, time) = accident switch
        {
            null => ("removed the accident flag", null),
            { TelephonedAt: { } called } => ("recorded the call to the FRA", called),
            _ => ("flagged an accident", (Moment?)accident.LearnedAt),
        };
        return new Move(
            Unfiled(file.State) with { Accident = accident }, action, time is { } at ? new Zone(file.Report.Zone).Stamp(at) : "");
    }

    public static Move Decide(ReportFile file, ReportStatus status, string reason, DateOnly? filedOn, long now)
    {
        var state = Unfiled(file.State) with { Status = status, DismissedReason = null };
        return (file.State.Status, status) switch
        {
            (ReportStatus.Draft, ReportStatus.Confirmed) => new Move(state, "confirmed", reason),
            (not ReportStatus.Dismissed, ReportStatus.Dismissed) => reason == ""
                ? throw new RefusedMove("A report is dismissed only with a reason.", "reason")
                : new Move(state with { DismissedReason = reason }, "dismissed", reason),
            (not ReportStatus.Draft, ReportStatus.Draft) => new Move(state, "reopened", reason),
            (ReportStatus.Confirmed, ReportStatus.Filed) => File(file.Report, state, filedOn, now),
            (_, ReportStatus.Filed) => throw new RefusedMove("A report must be confirmed before it is filed."),
            var (present, _) => throw new RefusedMove($"The report is {(present == ReportStatus.Draft ? "a draft" : present.Word())} now."),
        };
    }

    private static Move File(Report report, ReportState state, DateOnly? filedOn, long now)
    {
        var zone = new Zone(report.Zone);

        // Whoever files it may be a day ahead of the territory.
        if (filedOn is not { } date || date < zone.DateAt(report.Start) || date > zone.DateAt(now + Times.Day))
            throw new RefusedMove("The date of filing must be given, from the day of the failure until today.", "filed_on");
        (string Name, object? Value)[] needed =
        [
            ("the cause", state.Details.Cause), ("the corrective action", state.Details.CorrectiveAction),
            ("the reporting officer", state.Details.ReportingOfficer),
            ("the call to the FRA about the accident", state.Accident is null ? "" : state.Accident.TelephonedAt),
        ];
        return needed.Where(field => field.Value is null).Select(field => field.Name).ToList() is [_, ..] missing
            ? throw new RefusedMove($"A filed report cannot be changed, so first enter {Prose.List(missing)}.")
            : new Move(state with { FiledOn = date }, "filed", $"Filed with the FRA on {Prose.Date(date)}");
    }

    private static ReportState Unfiled(ReportState state) =>
        state.Status == ReportStatus.Filed ? throw new RefusedMove("The report has been filed, and can no longer be changed.") : state;
}
