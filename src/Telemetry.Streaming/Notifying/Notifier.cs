using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;
using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Writing;

namespace Telemetry.Streaming.Notifying;

/// <summary>Sends each change to the store and, without waiting for that, to the stream and every receiver.</summary>
internal sealed class Notifier(LiveContext context, StoreWriter writer, FindingStream stream, IReadOnlyList<Outbox> outboxes)
{
    /// <returns>The row as it was written.</returns>
    public StoredFinding Publish(OwnershipEpoch epoch, StoredFinding finding, bool isNews)
    {
        if (!epoch.MayWrite) return finding;
        if (isNews)
        {
            finding = finding with { AnnouncedAt = stream.Publish(Announcement.Json(finding)) };
            var (what, status, severity) = (finding.Finding, Announcement.Status(finding.Finding), finding.Finding.Rule.Severity.Word());
            context.Instruments.Announced.Add(1, new("status", status), new("severity", severity));
            context.Log.Announced(status, severity, what.Rule.Name, what.Territory, what.WithdrawnReason ?? what.Summary);
        }

        writer.Add(epoch, finding);
        foreach (var outbox in isNews ? outboxes : []) outbox.Add(finding);
        return finding;
    }

    /// <summary>Takes up a territory's notifications where its last holder left off.</summary>
    public void Resume(string territory, Dictionary<string, List<StoredFinding>> undelivered, List<StoredFinding> unsettled)
    {
        foreach (var outbox in outboxes)
        {
            outbox.Hold(territory, unsettled.Where(stored => stored.Finding.IsOpen).Select(stored => stored with { Holder = territory }));
            undelivered.GetValueOrDefault(outbox.Receiver.Key)?.ForEach(outbox.Add);
        }
    }

    public void Forget(string territory)
    {
        foreach (var outbox in outboxes) outbox.Forget(territory);
    }
}
