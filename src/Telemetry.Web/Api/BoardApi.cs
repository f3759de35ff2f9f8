using Telemetry.Model.Serialization;
using Telemetry.Storage.Actions;
using Telemetry.Storage.Reports;
using Telemetry.Web.Access;
using Telemetry.Web.Alerts;
using Telemetry.Web.Http;
using Telemetry.Web.Routing;

namespace Telemetry.Web.Api;

/// <param name="Unacknowledged">Of those counted beside it.</param>
internal sealed record Tally(Severity Severity, int Alerts, int Unacknowledged);

/// <param name="Version">Send it as 'after' to wait for a change.</param>
/// <param name="Troubles">Why the board may be incomplete. Empty when all is well.</param>
/// <param name="Tallies">Active alerts in the place asked for, worst first.</param>
/// <param name="More">Alerts that were asked for, but are past the limit.</param>
/// <param name="CriticalElsewhere">Unacknowledged critical alerts that the filters leave out.</param>
/// <param name="Windows">Maintenance in force or planned.</param>
internal sealed record BoardView(
    long Version, Moment Now, Feed Feed, List<string> Troubles, List<Tally> Tallies, int Shelved, int InMaintenance, List<Alert> Alerts,
    int More,
    int CriticalElsewhere, List<Suppression> Shelves, List<Suppression> Windows, Reminders Reports);

internal sealed class BoardApi(Backing backing, long feedTimeout, CancellationToken stopping)
{
    /// <summary>An answer at least this often lets a console tell a quiet railway from a dead connection.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    /// <summary>Changes come in bursts, and a board that followed each would be unreadable.</summary>
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(200);

    private static readonly Parameter<int> Limit = Parameter.Limit(200, 1000);
    private static readonly Parameter<Shelf?> Show = Parameter.Choice<Shelf>("show", "Which alerts. The default is active.");
    private static readonly Parameter<Severity?> Least = Parameter.Choice<Severity>("least", "The least severity to show.");
    private static readonly Parameter<long?> After = new(
        "after", "The version of an earlier answer. This one then waits up to 2 s for a change.", "integer",
        text => Parameter.Whole(text) ?? throw Problem.In("after", "the 'version' of an earlier answer"));

    public IEnumerable<Operation> Operations =>
    [
        Operation.Get(
            "/api/v1/alerts", Role.Viewer, "The alert board, worst first.",
            [Filters.Territory, Filters.Site, Filters.RuleName, Least, Show, Limit, After], ShowAsync),
    ];

    private async Task<BoardView> ShowAsync(Call call)
    {
        var (board, clock) = (backing.Board, backing.Context.Clock);
        var (site, rule, least, show) =
            (call.Get(Filters.Site), call.Get(Filters.RuleName), call.Get(Least), call.Get(Show) ?? Shelf.Active);

        // A board filtered by a name that is no more would look quiet for ever.
        var territory = call.Get(Filters.Territory) is { } name ? backing.Railroad.Required(name) : null;
        if (call.Get(After) is { } after)
        {
            await Task.WhenAll(
                Task.Delay(ShortestWait, clock, call.Cancel), board.ChangedAsync(after).WaitAsync(LongestWait, clock, stopping))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        bool IsHere(string itsTerritory, string itsSite) =>
            (territory?.Name ?? itsTerritory) == itsTerritory && (site ?? itsSite) == itsSite;
        var (version, now, rows) = (board.Version, backing.Now, board.Rows);
        var here = rows.Where(row => row.Alert.Parts.Exists(part => IsHere(row.Alert.Territory, part.Site)))
            .ToLookup(row => row.Shelf, row => row.Alert);
        List<Alert> wanted =
            [.. here[show].Where(alert => !(alert.Severity < least) && alert.Parts.Exists(part => (rule ?? part.Rule) == part.Rule))];
        var pending = backing.OperatorActions.Current.Pending(now)
            .Where(suppression => IsHere(suppression.Territory, suppression.Site)).ToLookup(suppression => suppression.Kind);
        return new BoardView(
            version, now, Feed.Of(board.Hearings, territory, feedTimeout, now), [.. Troubles(territory, site, rows)],
            [.. Enum.GetValues<Severity>().Reverse().Select(severity => Count(here[Shelf.Active], severity))],
            here[Shelf.Shelved].Count(), here[Shelf.Maintenance].Count(), [.. wanted.Take(call.Get(Limit))],
            Math.Max(0, wanted.Count - call.Get(Limit)),
            Count(rows.Where(row => row.Shelf == Shelf.Active).Select(row => row.Alert), Severity.Critical).Unacknowledged
                - Count(show == Shelf.Active ? wanted : [], Severity.Critical).Unacknowledged,
            [.. pending[SuppressionKind.Shelved]], [.. pending[SuppressionKind.Maintenance]], backing.Reports.Reminders);
    }

    private static Tally Count(IEnumerable<Alert> alerts, Severity severity)
    {
        var alike = alerts.Where(alert => alert.Severity == severity).ToList();
        return new Tally(severity, alike.Count, alike.Count(alert => alert.State != AlertState.Acknowledged));
    }

    private IEnumerable<string> Troubles(Territory? territory, string? site, List<Row> rows)
    {
        foreach (var trouble in backing.Service.Troubles.Append(backing.Board.Failure).OfType<string>().Distinct()) yield return trouble;
        if (backing.Service.StoreDamage is { } damage) yield return damage;
        if (backing.Service.TerritoryFault is not null)
            yield return "The territory files changed but are faulty, so the old ones are in force.";
        if (backing.Board.Overflows)
            yield return $"Over {Board.MostFindings:N0} findings are waiting. Lesser and older ones appear as these are acknowledged.";
        if (site is not null && !rows.Exists(row => row.Alert.Parts.Exists(part => part.Site == site))
            && !(territory is null ? backing.Railroad.Territories : [territory]).Any(line => line.Sites.Exists(known => known.Id == site)))
        {
            yield return $"There is no site '{site}', so this board can show no wayside alert.";
        }
    }
}
