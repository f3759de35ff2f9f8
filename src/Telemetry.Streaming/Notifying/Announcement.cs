using Telemetry.Model.Serialization;
using Telemetry.Storage.Tables;

namespace Telemetry.Streaming.Notifying;

/// <summary>A finding's new state, in the one form that the stream, the topic and webhooks all carry.</summary>
internal static class Announcement
{
    public static string Status(Finding finding) =>
        finding.WithdrawnReason is not null ? "withdrawn" : finding.End is null ? "open" : "ended";

    public static byte[] Json(StoredFinding announced) => FindingJson.Render(announced, static (json, row) =>
    {
        json.WriteStartObject();
        FindingJson.WriteFields(json, row.Finding);
        json.WriteString("status", Status(row.Finding));
        json.WriteNumber("revision", row.Announced);
        json.WriteEndObject();
    }).ToArray();
}
