using Telemetry.Storage.Tables;
using Telemetry.Streaming.Live.Actions;

namespace Telemetry.Streaming.Live.Notifying;

/// <summary>Keeps what maintenance covers from one receiver, and remembers what it will be owed if a fault outlasts its window.</summary>
internal sealed class Muting(LiveContext context, Receiver receiver, Func<OperatorActions> orders)
{
    private readonly Dictionary<string, StoredFinding> _open = [];

    public bool LetsThrough(StoredFinding announced)
    {
        var finding = announced.Finding;
        var muted = receiver.PagesPeople && orders().WindowOver(finding, context.Now) is not null && !receiver.IsFiring(finding);
        if (muted && finding.IsOpen) _open[finding.Id] = announced;
        else if (_open.Count > 0) _open.Remove(finding.Id);
        return !muted;
    }

    /// <summary>
    /// Takes over a territory's open findings, and gives back those that are not muted. Nothing records whether one that outlasted
    /// its window was then sent, so it is sent again.
    /// </summary>
    public List<Finding> TakeOver(IEnumerable<StoredFinding> open)
    {
        var inWindow = open.ToLookup(row => receiver.PagesPeople && row.Announced > 0 && orders().WindowsAtStart(row.Finding).Any());
        foreach (var row in inWindow[true]) _open[row.Finding.Id] = row;
        return [.. inWindow[false].Select(row => row.Finding)];
    }

    /// <summary>Each is given once.</summary>
    public List<StoredFinding> Outlasting() => Take(finding => orders().WindowOver(finding, context.Now) is null);

    public void Forget(string territory) => Take(finding => finding.Territory == territory);

    private List<StoredFinding> Take(Func<Finding, bool> wanted)
    {
        List<StoredFinding> taken = [.. _open.Values.Where(row => wanted(row.Finding))];
        foreach (var row in taken) _open.Remove(row.Finding.Id);
        return taken;
    }
}
