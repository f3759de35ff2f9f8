using System.Text;
using Telemetry.Detection.Findings;
using Telemetry.Formats;
using Telemetry.Formats.Events;
using Telemetry.Formats.Logs;
using Telemetry.Model.Serialization;

namespace Telemetry.Tests;

/// <summary>Keeps whatever a reader or a judge reports.</summary>
internal sealed class Heard(NameTable? names = null) : IReadingLog, IEventSink, IVerdicts
{
    public NameTable Names { get; } = names ?? new();

    public List<Event> Events { get; } = [];

    public List<(long Line, string Reason)> Rejections { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<Finding> Changes { get; } = [];

    public List<Finding> Findings { get; } = [];

    public List<Measurement> Measurements { get; } = [];

    public List<TrainMovement> Movements { get; } = [];

    public string[] EventLines => [.. Events.Select(e =>
        $"{Times.Iso(e.Time)},{Names[e.Unit]},{Names[e.Point]},{e.Value.ToText(Names)},{(e.Seq == Event.NoSeq ? "" : e.Seq)}")];

    public static Heard Read(string log, Railroad? railroad = null, string name = "log", string? timeZone = null) =>
        Read(Encoding.UTF8.GetBytes(log), railroad, name, timeZone);

    public static Heard Read(byte[] log, Railroad? railroad = null, string name = "log", string? timeZone = null)
    {
        using var scratch = new Scratch();
        var heard = new Heard();
        railroad ??= new Railroad([]);
        using var logs = LogSet.Open([scratch.Write(name, log)], () => Stream.Null, railroad, heard);
        logs.Read(new EventIntake(heard.Names, railroad, timeZone, heard, heard));
        return heard;
    }

    /// <summary>For comparing findings in full, whatever their order.</summary>
    public static IEnumerable<string> Json(IEnumerable<Finding> findings) =>
        findings.Select(finding => Encoding.UTF8.GetString(FindingJson.Serialize(finding))).Order();

    public void Rejected(string source, long line, string reason, ReadOnlySpan<byte> text) => Rejections.Add((line, reason));

    public void Warn(string message) => Warnings.Add(message);

    public void Accept(ReadOnlySpan<Event> events) => Events.AddRange(events);

    public void Changed(Finding finding) => Changes.Add(finding);

    public void Final(Finding finding) => Findings.Add(finding);

    public void Measured(in Measurement measurement) => Measurements.Add(measurement);

    public void Moved(in TrainMovement movement) => Movements.Add(movement);
}
