using Telemetry.Model.Serialization;
using Telemetry.Storage.Actions;
using Telemetry.Storage.Live;
using Telemetry.Web.Access;
using Telemetry.Web.Alerts;
using Telemetry.Web.Http;
using Telemetry.Web.Routing;

namespace Telemetry.Web.Api;

/// <param name="Id">The alert's id, or that of any of its findings.</param>
/// <param name="Revision">As it was shown. Without it, all that the alert now holds is acknowledged.</param>
internal sealed record SeenAlert(string Id, long? Revision = null);

internal sealed record Acknowledge(List<SeenAlert> Alerts, string? Note = null);

internal sealed record Acknowledged(int Findings);

internal sealed record Shelve(string Alert, string Reason, double Minutes);

/// <param name="Starts">The default is now.</param>
internal sealed record PlanMaintenance(string Territory, string Site, string Reason, double Minutes, Moment? Starts = null);

internal sealed record Order(string Id, Moment Starts, Moment Ends);

/// <summary>What operators do to the board.</summary>
internal sealed class ActionsApi(Backing backing)
{
    /// <summary>Nothing may be hidden and then forgotten.</summary>
    private const int MostMinutes = 7 * 24 * 60;

    private static readonly Parameter<int> Limit = Parameter.Limit(100, 1000);
    private static readonly Parameter<string?> Finding = Parameter.Text("finding", "Only the acknowledgments of this finding.");
    private static readonly Parameter<bool> Cancel =
        Parameter.Flag("cancel", "The work never took place, so its whole time is judged again. The window may be over already.");

    public IEnumerable<Operation> Operations =>
    [
        Operation.Act<Acknowledge, Acknowledged>("/api/v1/acknowledgments", Role.Operator, "Acknowledges alerts.", [], AcknowledgeAsync),
        Operation.Act<Shelve, Order>(
            "/api/v1/shelves", Role.Operator, "Takes an alert, and its repeats, off the board for a time.", [], ShelveAsync),
        Operation.Answering(
            HttpMethods.Delete, "/api/v1/shelves/{id}", Role.Operator, "Puts a shelved alert back.", [Filters.Id, Call.By],
            call => EndAsync(call, SuppressionKind.Shelved, ActionKind.Unshelve, fromStart: false)),
        Operation.Act<PlanMaintenance, Order>(
            "/api/v1/maintenance", Role.Operator,
            "Counts a site as blocked for a time, and mutes its findings unless they are critical.", [], PlanAsync),
        Operation.Answering(
            HttpMethods.Delete, "/api/v1/maintenance/{id}", Role.Operator, "Ends a maintenance window now.", [Filters.Id, Cancel, Call.By],
            call => EndAsync(call, SuppressionKind.Maintenance, ActionKind.EndMaintenance, fromStart: call.Get(Cancel))),
        Operation.Get(
            "/api/v1/actions", Role.Viewer, "What operators did, newest first.", [.. Filters.OfScope, Finding, Limit],
            async call => new Listing<OperatorAction>(
                await new StoredActions(backing.Store).ListAsync(call.Scope(), call.Get(Finding), call.Get(Limit), call.Cancel))),
    ];

    private static Order NewOrder(long starts, double minutes) => minutes is > 0 and <= MostMinutes
        ? new Order(NewId(), starts, starts + (long)Math.Ceiling(minutes * Times.Minute))
        : throw Problem.In("minutes", $"above 0 and at most {MostMinutes}, which is a week");

    private static string NewId() => Guid.NewGuid().ToString("N");

    private static OperatorAction On(Finding finding, OperatorAction action) =>
        action with { Territory = finding.Territory, Site = finding.Site, Subject = finding.Subject, Rule = finding.Rule.Name };

    private async Task<Acknowledged> AcknowledgeAsync(Call call, Acknowledge body)
    {
        if (body.Alerts.Count == 0 || body.Alerts.Exists(seen => seen?.Id is null))
            throw Problem.In("alerts", "a list of objects, each with an id");
        var action = new OperatorAction(backing.Now, NewId(), ActionKind.Acknowledge, call.Who, "", "", Call.Optional(body.Note, "note"));
        var rows = RowsByFinding();

        // One that has left the board since it was shown is no error: someone else has acknowledged it.
        string[] gone =
            [.. body.Alerts.Select(seen => seen.Id).Distinct().Where(id => !rows.ContainsKey(id) && backing.Board.Announced(id) is null)];
        if (gone.Length > 0 && (await new StoredVerdicts(backing.Store).NamedAsync(gone, call.Cancel)).Count < gone.Length)
            throw Problem.Missing("alerts", "One of the ids is no finding's. Nothing was acknowledged.");
        List<OperatorAction> actions =
        [
            .. body.Alerts.SelectMany(
                seen => rows.GetValueOrDefault(seen.Id)?.Findings.Where(pinned => !(pinned.Revision > seen.Revision)) ?? [])
                .Where(pinned => pinned.Acknowledgment is null).DistinctBy(pinned => pinned.Id)
                .Select(pinned => On(pinned.Finding, action with { Finding = pinned.Id })),
        ];
        await backing.Board.RecordAsync(actions, call.Cancel);
        return new Acknowledged(actions.Count);
    }

    /// <summary>Only the rules and elements that the alert now has are shelved, so a new kind of fault there still shows.</summary>
    private async Task<Order> ShelveAsync(Call call, Shelve body)
    {
        var order = NewOrder(backing.Now, body.Minutes);
        var action = Begin(call, order, ActionKind.Shelve, body.Reason);
        var row = RowsByFinding().GetValueOrDefault(body.Alert) ?? throw Problem.Missing("alert", "That alert is not on the board.");
        await backing.Board.RecordAsync(row.Findings.Select(pinned => On(pinned.Finding, action)).Distinct(), call.Cancel);
        return order;
    }

    private async Task<Order> PlanAsync(Call call, PlanMaintenance body)
    {
        var site = backing.Railroad.Required(body.Territory).Required(body.Site);

        // A window in the past would take alerts off the board that no one has seen.
        if (body.Starts < backing.Now - Times.Minute || body.Starts > backing.Now + (366 * Times.Day))
            throw Problem.In("starts", "now, or within the coming year");
        var order = NewOrder(Math.Max(backing.Now, body.Starts ?? 0), body.Minutes);
        await backing.Board.RecordAsync(
            [Begin(call, order, ActionKind.PlanMaintenance, body.Reason) with { Territory = body.Territory.Trim(), Site = site.Id }],
            call.Cancel);
        return order;
    }

    private async Task<Order> EndAsync(Call call, SuppressionKind kind, ActionKind ending, bool fromStart)
    {
        await backing.OperatorActions.RefreshAsync(call.Cancel);
        var (id, now) = (call.Get(Filters.Id)!, backing.Now);
        var parts = backing.OperatorActions.Current.Pending(fromStart ? Times.Never : now)
            .Where(suppression => suppression.Id == id && suppression.Kind == kind)
            .ToList();
        var wanted = fromStart ? "left to cancel" : "in force or planned";
        if (parts.Count == 0) throw Problem.Missing("id", $"Nothing with that id is {wanted}.");
        var ends = fromStart ? parts[0].Starts.Ms : now;
        await backing.Board.RecordAsync(
            parts.Select(part => new OperatorAction(now, id, ending, call.Who, part.Territory, part.Site, "")
            {
                Subject = part.Subject,
                Rule = part.Rule,
                Ends = ends,
            }),
            call.Cancel);
        return new Order(id, parts[0].Starts, ends);
    }

    private OperatorAction Begin(Call call, Order order, ActionKind kind, string reason) =>
        new(backing.Now, order.Id, kind, call.Who, "", "", Call.Required(reason, "reason")) { Starts = order.Starts, Ends = order.Ends };

    private Dictionary<string, Row> RowsByFinding() =>
        backing.Board.Rows.SelectMany(row => row.Findings, (row, pinned) => (pinned.Id, row)).ToDictionary();
}
