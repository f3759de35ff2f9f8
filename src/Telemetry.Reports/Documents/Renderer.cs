using System.Text.Json;
using Telemetry.Model.Serialization;
using Telemetry.Reports.Incidents;
using Telemetry.Storage.Reports;

namespace Telemetry.Reports.Documents;

/// <summary>Writes a report or a summary in one of its formats.</summary>
internal static class Renderer
{
    private static readonly JsonSerializerOptions Indented = new(Json.Options) { WriteIndented = true, NewLine = "\n" };

    public static byte[] Render(Report report, ReportFormat format) => Render(report, ReportLayout.Of, format);

    public static byte[] Render(PeriodSummary summary, ReportFormat format) => Render(summary, SummaryLayout.Of, format);

    private static byte[] Render<T>(T subject, Func<T, Document> layout, ReportFormat format) => format switch
    {
        ReportFormat.Html => HtmlWriter.Write(layout(subject)),
        ReportFormat.Pdf => PdfWriter.Write(layout(subject)),
        _ => [.. JsonSerializer.SerializeToUtf8Bytes(subject, Indented), (byte)'\n'],
    };
}
