using Telemetry.Storage.Actions;

namespace Telemetry.Streaming.Actions;

/// <summary>The acknowledgments, shelvings and maintenance windows as they stood when last read. It never changes.</summary>
internal sealed class OperatorActions(IReadOnlyList<Suppression> suppressions, IEnumerable<OperatorAction> acknowledgments)
{
    private readonly ILookup<(string, string), Suppression> _bySite = suppressions.ToLookup(order => (order.Territory, order.Site));
    private readonly Dictionary<string, OperatorAction> _acknowledgments =
        acknowledgments.DistinctBy(action => action.Finding).ToDictionary(action => action.Finding);

    public MaintenanceCalendar Maintenance { get; } = new(StoredMaintenance.WindowsOf(suppressions));

    /// <summary>Those in force, and those still to begin.</summary>
    public IEnumerable<Suppression> Pending(long now) => suppressions.Where(order => order.Ends > Math.Max(now, order.Starts));

    public OperatorAction? AcknowledgmentOf(string finding) => _acknowledgments.GetValueOrDefault(finding);

    public Suppression? ShelfOf(Finding finding, long now) => _bySite[(finding.Territory, finding.Site)].FirstOrDefault(order =>
        order.Subject == finding.Subject && order.Rule == finding.Rule.Name && now < order.Ends);

    /// <summary>A window covers only what both begins and ends within it: a fault that the maintainer leaves behind is news.</summary>
    public Suppression? WindowOver(Finding finding, long now) =>
        WindowsAtStart(finding).FirstOrDefault(window => (finding.End ?? now) < window.Ends);

    /// <summary>
    /// Those that may mute a finding. The rules have already excused what work explains, so what is still critical is never muted.
    /// </summary>
    public IEnumerable<Suppression> WindowsAtStart(Finding finding) => finding.Rule.Severity == Severity.Critical
        ? []
        : _bySite[(finding.Territory, finding.Site)].Where(order => CoversStart(order, finding));

    private static bool CoversStart(Suppression order, Finding finding) => order.Kind == SuppressionKind.Maintenance
        && (order.Subject.Length == 0 || order.Subject == finding.Subject) && order.Starts <= finding.Start && finding.Start < order.Ends;
}
