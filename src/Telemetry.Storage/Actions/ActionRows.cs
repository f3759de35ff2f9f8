using Telemetry.Model.Serialization;
using Telemetry.Storage.Tables;

namespace Telemetry.Storage.Actions;

internal enum ActionKind { Acknowledge, Shelve, Unshelve, PlanMaintenance, EndMaintenance }

/// <summary>What an operator did, as it applies to one finding, element or site. What does not apply is empty.</summary>
internal sealed record OperatorAction(Moment Time, string Id, ActionKind Action, string Who, string Territory, string Site, string Note)
{
    public string Subject { get; init; } = "";

    public string Rule { get; init; } = "";

    public string Finding { get; init; } = "";

    public Moment? Starts { get; init; }

    public Moment? Ends { get; init; }
}

internal sealed class ActionRows : ProjectedRows<OperatorAction>
{
    public ActionRows() : base("action_log")
    {
        Time("time", row => row.Time);
        Text("id", row => row.Id);
        Text("action", row => row.Action.Word());
        Text("who", row => row.Who);
        Text("territory", row => row.Territory);
        Text("site", row => row.Site);
        Text("subject", row => row.Subject);
        Text("rule", row => row.Rule);
        Text("finding", row => row.Finding);
        Time("starts", row => row.Starts, nullable: true);
        Time("ends", row => row.Ends, nullable: true);
        Text("note", row => row.Note);
    }
}
