using System.Text.Json;
using Telemetry.Model.Serialization;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Notifying;

/// <summary>
/// Prometheus Alertmanager keeps nothing across a restart, and resolves an alert when its endsAt passes. So each alert is sent
/// again every 30 s while it fires, with an endsAt that outlasts a few lost sends, and for a while after it has resolved.
/// </summary>
internal sealed class Alertmanager(Uri address, HttpClient http, LiveContext context)
    : HttpReceiver("alertmanager", AlertsOf(address), http, context.Log)
{
    public const long Resend = 30 * Times.Second;

    /// <summary>A loss of shunt is over in seconds. Sent as resolved, or resolved within group_wait, it would page no one.</summary>
    public const long FiresAtLeast = 5 * Times.Minute;

    private const long RepeatResolved = 2 * Times.Minute;

    private readonly Lock _changing = new();
    private readonly Dictionary<string, Alert> _alerts = [];
    private long _resendAt;

    public override int MostAtOnce => 200;

    public override bool IsDue
    {
        get
        {
            lock (_changing) return _alerts.Count > 0 && context.Now >= _resendAt;
        }
    }

    public override bool IsFiring(Finding finding)
    {
        lock (_changing) return _alerts.ContainsKey(finding.Id);
    }

    public override void Hold(string territory, IReadOnlyList<Finding> open)
    {
        lock (_changing)
        {
            // Those that have ended are no successor's business, and run out here.
            foreach (var (id, alert) in _alerts)
            {
                if (alert.Holder == territory && alert.Finding.IsOpen) _alerts.Remove(id);
            }

            foreach (var finding in open) _alerts[finding.Id] = new Alert(finding, Math.Min(finding.Start, context.Now), null, territory);
            if (open.Count > 0) _resendAt = 0;
        }
    }

    public override async Task SendAsync(IReadOnlyList<StoredFinding> announced, CancellationToken cancel)
    {
        var (now, all) = (context.Now, IsDue);
        List<Alert> sending;
        lock (_changing)
        {
            sending = [.. announced.Select(row => Update(row.Finding, row.Holder, now))];
            foreach (var (id, alert) in _alerts)
            {
                if (now - alert.EndsAt > RepeatResolved) _alerts.Remove(id);
            }

            sending = all ? [.. _alerts.Values] : [.. sending.AsEnumerable().Reverse().DistinctBy(alert => alert.Finding.Id)];
        }

        foreach (var some in sending.Chunk(MostAtOnce))
            await PostAsync(FindingJson.Render(some, (json, alerts) => Write(json, alerts, now)).ToArray(), cancel);
        lock (_changing)
        {
            // A send that kept failing must not have used up its alerts' time to fire.
            foreach (var alert in sending.Where(alert => _alerts.GetValueOrDefault(alert.Finding.Id) == alert))
                _alerts[alert.Finding.Id] = alert with { FiredAt = alert.FiredAt ?? now };
            if (all) _resendAt = now + Resend;
        }
    }

    private static Uri AlertsOf(Uri address) => address.AbsolutePath.EndsWith("/api/v2/alerts", StringComparison.Ordinal)
        ? address
        : new UriBuilder(address) { Path = $"{address.AbsolutePath.TrimEnd('/')}/api/v2/alerts" }.Uri;

    private static void Write(Utf8JsonWriter json, Alert[] alerts, long now)
    {
        json.WriteStartArray();
        foreach (var (finding, _, endsAt, _) in alerts)
        {
            json.WriteStartObject();
            json.WriteStartObject("labels");
            json.WriteString("alertname", finding.Rule.Name);
            json.WriteString("severity", finding.Rule.Severity.Word());
            json.WriteString("territory", finding.Territory);
            json.WriteString("site", finding.Site);
            json.WriteString("subject", finding.Subject);
            json.WriteString("finding", finding.Id);
            json.WriteEndObject();
            json.WriteStartObject("annotations");
            json.WriteString("summary", finding.Summary);
            json.WriteString("status", Announcement.Status(finding));
            if (finding.Citation.Section is { } section) json.WriteString("section", section);
            if (finding.Citation.DefectCode is { } code) json.WriteString("defect_code", code);
            if (finding.End is { } end) json.WriteString("end", Times.Iso(end));
            if (finding.WithdrawnReason is { } reason) json.WriteString("withdrawn_reason", reason);
            if (finding.Train?.Train is { } train) json.WriteString("train", train);
            if (finding.Train?.Direction is { } direction) json.WriteString("direction", direction);
            if (finding.Train?.Locomotive is { } locomotive) json.WriteString("locomotive", locomotive);
            if (finding.Train?.Behind is { } behind) json.WriteString("train_behind", behind);
            json.WriteEndObject();
            json.WriteString("startsAt", Times.Iso(Math.Min(finding.Start, endsAt ?? now)));
            json.WriteString("endsAt", Times.Iso(endsAt ?? now + (8 * Resend)));
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private Alert Update(Finding finding, string holder, long now)
    {
        var firedAt = _alerts.GetValueOrDefault(finding.Id)?.FiredAt;
        long? endsAt = finding.IsOpen ? null : finding.WithdrawnReason is not null ? now : Math.Max(now, (firedAt ?? now) + FiresAtLeast);
        return _alerts[finding.Id] = new Alert(finding, firedAt, endsAt, holder);
    }

    /// <param name="FiredAt">When Alertmanager first had it.</param>
    /// <param name="EndsAt">Null while the finding is open.</param>
    private sealed record Alert(Finding Finding, long? FiredAt, long? EndsAt, string Holder);
}
