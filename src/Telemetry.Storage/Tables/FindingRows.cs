using System.Text;
using Telemetry.Model.Serialization;

namespace Telemetry.Storage.Tables;

/// <summary>One state of a finding, as a row of finding_log. The migration says what each number means.</summary>
internal sealed record StoredFinding(Finding Finding, long Revision, long JudgedAt, long Announced = 0, long AnnouncedAt = 0)
{
    /// <summary>In place of <see cref="JudgedAt"/>, for a finding that the events alone do not give.</summary>
    public const long ByWallClock = -1;

    /// <summary>The territory that follows it. That is its own, unless that has been renamed or its site has been moved.</summary>
    public string Holder { get; init; } = Finding.Territory;

    /// <summary>It comes from a log that was analyzed, perhaps under another file than the service's.</summary>
    public bool IsFromAnalysis => Revision <= 1;
}

internal sealed class FindingRows : ProjectedRows<StoredFinding>
{
    public FindingRows() : base("finding_log")
    {
        Text("id", row => row.Finding.Id);
        Text("rule", row => row.Finding.Rule.Name);
        Text("severity", row => row.Finding.Rule.Severity.Word());
        Text("territory", row => row.Finding.Territory);
        Text("site", row => row.Finding.Site);
        Text("subject", row => row.Finding.Subject);
        Time("start", row => row.Finding.Start);
        Time("end", row => row.Finding.End, nullable: true);
        Number("measured", row => row.Finding.Measured);
        Number("limit", row => row.Finding.Limit);
        Text("measure", row => row.Finding.Measure, nullable: true);
        Text("section", row => row.Finding.Citation.Section, nullable: true);
        Text("defect_code", row => row.Finding.Citation.DefectCode, nullable: true);
        Flag("reportable", row => row.Finding.Rule.Reportable);
        Flag("withdrawn", row => row.Finding.WithdrawnReason is not null);
        Text("withdrawn_reason", row => row.Finding.WithdrawnReason, nullable: true);
        Text("summary", row => row.Finding.Summary);
        Text("evidence", row => Encoding.UTF8.GetString(FindingJson.Serialize(row.Finding.Evidence)));
        Whole("revision", row => row.Revision);
        Whole("judged_at", row => row.JudgedAt);
        Whole("announced", row => row.Announced);
        Whole("announced_at", row => row.AnnouncedAt);
        Text("train", row => row.Finding.Train?.Train, nullable: true);
        Text("direction", row => row.Finding.Train?.Direction, nullable: true);
        Text("locomotive", row => row.Finding.Train?.Locomotive, nullable: true);
        Text("train_behind", row => row.Finding.Train?.Behind, nullable: true);
        Text("holder", row => row.Holder == row.Finding.Territory ? "" : row.Holder);
    }
}
