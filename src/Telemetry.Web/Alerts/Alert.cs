using Telemetry.Model.Serialization;
using Telemetry.Reports;
using Telemetry.Storage.Actions;

namespace Telemetry.Web.Alerts;

/// <summary>ISA-18.2's states. Cleared is its "returned to normal, unacknowledged". One that is both leaves the board.</summary>
internal enum AlertState { Unacknowledged, Cleared, Acknowledged }

internal enum Shelf { Active, Shelved, Maintenance }

/// <summary>A finding on the board.</summary>
internal sealed record Pinned(string Id, Finding Finding, long Revision)
{
    public OperatorAction? Acknowledgment { get; init; }

    public Suppression? Suppression { get; init; }

    public AlertState State =>
        Acknowledgment is not null ? AlertState.Acknowledged : Finding.IsOpen ? AlertState.Unacknowledged : AlertState.Cleared;
}

/// <summary>One rule on one element, by its most pressing finding.</summary>
internal sealed record AlertPart(
    string Id, string Rule, Severity Severity, string Site, string Subject, string Summary, Moment Start, int Count);

internal sealed record Acknowledgment(string Who, Moment Time, string Note);

/// <summary>One row of the board: a fault, with its repeats and consequences.</summary>
/// <param name="Id">Its first finding's.</param>
/// <param name="Revision">Its newest finding's. Acknowledging with it leaves out whatever has come since.</param>
/// <param name="Parts">The most pressing first.</param>
internal sealed record Alert(
    string Id, long Revision, Severity Severity, AlertState State, bool Open, string Territory, Moment First, Moment Latest, int Count,
    List<AlertPart> Parts, Acknowledgment? Acknowledgment, Suppression? Suppression);

/// <summary>An alert, and the findings behind it.</summary>
internal sealed record Row(Alert Alert, List<Pinned> Findings)
{
    /// <summary>Consequences follow within seconds. A wider net would hide one fault behind another.</summary>
    private const long Consequence = Times.Minute;

    public Shelf Shelf =>
        Alert.Suppression?.Kind switch { null => Shelf.Active, SuppressionKind.Shelved => Shelf.Shelved, _ => Shelf.Maintenance };

    /// <summary>Worst first; then what still needs someone; then the newest.</summary>
    public static List<Row> Arrange(IEnumerable<Pinned> findings, Railroad railroad) =>
    [
        .. findings.GroupBy(pinned => (pinned.Finding.Territory, pinned.Suppression?.Id))
            .SelectMany(
                alike => FindingCorrelation.Group(
                    alike, pinned => pinned.Finding, railroad.Named(alike.Key.Territory), Consequence, repeats: true))
            .Select(Of)
            .OrderByDescending(row => row.Alert.Severity).ThenBy(row => row.Alert.State).ThenByDescending(row => row.Alert.Latest.Ms),
    ];

    private static AlertPart Part(Pinned lead, int count)
    {
        var finding = lead.Finding;
        return new AlertPart(
            lead.Id, finding.Rule.Name, finding.Rule.Severity, finding.Site, finding.Subject, finding.Summary, finding.Start, count);
    }

    private static Row Of(List<Pinned> family)
    {
        List<Pinned> pressing =
        [
            .. family.OrderByDescending(pinned => pinned.Finding.Rule.Severity).ThenBy(pinned => pinned.State)
                .ThenByDescending(pinned => pinned.Finding.Start),
        ];
        var parts = pressing.GroupBy(pinned => pinned.Finding.Key with { Start = 0 }, (_, alike) => Part(alike.First(), alike.Count()));
        var (first, state) = (family[0], family.Min(pinned => pinned.State));
        var open = family.Exists(pinned => pinned.Finding.IsOpen);
        var seen = state == AlertState.Acknowledged ? pressing[0].Acknowledgment : null;
        return new Row(
            new Alert(
                first.Id, family.Max(pinned => pinned.Revision), pressing[0].Finding.Rule.Severity,
                state == AlertState.Cleared && open ? AlertState.Unacknowledged : state, open, first.Finding.Territory, first.Finding.Start,
                family[^1].Finding.Start, family.Count, [.. parts],
                seen is null ? null : new Acknowledgment(seen.Who, seen.Time, seen.Note),
                first.Suppression),
            family);
    }
}
