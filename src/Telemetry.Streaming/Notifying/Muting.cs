using Telemetry.Storage.Tables;
using Telemetry.Streaming.Actions;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Notifying;

/// <summary>Keeps what maintenance covers from one receiver, and remembers what it will be owed if a fault outlasts its window.</summary>
internal sealed class Muting(LiveContext context, Receiver receiver, Func<OperatorActions> actions)
{
    private readonly Dictionary<string, StoredFinding> _open = [];

    public bool LetsThrough(StoredFinding announced)
    {
        var finding = announced.Finding;
        var muted = receiver.PagesPeople && actions().WindowOver(finding, context.Now) is not null && !receiver.IsFiring(finding);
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
        var inWindow = open.ToLookup(row => receiver.PagesPeople && row.Announced > 0 && actions().WindowsAtStart(row.Finding).Any());
        foreach (var row in inWindow[true]) _open[row.Finding.Id] = row;
        return [.. inWindow[false].Select(row => row.Finding)];
    }

    /// <summary>Each is given once.</summary>
    public List<StoredFinding> Outlasting() => Take(row => actions().WindowOver(row.Finding, context.Now) is null);

    public void Forget(string territory) => Take(row => row.Holder == territory);

    private List<StoredFinding> Take(Func<StoredFinding, bool> wanted)
    {
        List<StoredFinding> taken = [.. _open.Values.Where(wanted)];
        foreach (var row in taken) _open.Remove(row.Finding.Id);
        return taken;
    }
}
