using Telemetry.Formats;
using Telemetry.Formats.Csv;
using Telemetry.Formats.Events;
using Telemetry.Formats.Logs;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Live;

/// <summary>The events and rejected lines of one request.</summary>
internal sealed class PostedEvents(LiveContext context, IReadingLog warnings) : IEventSink, IReadingLog
{
    /// <summary>Past this, the body is plainly not events, and is refused whole rather than a line at a time.</summary>
    public const int MostRejections = 10_000;

    private readonly string _source = $"http/{Guid.NewGuid():N}";

    public List<Event> Events { get; } = [];

    public List<Rejection> Rejections { get; } = [];

    /// <exception cref="SigtelException">The body as a whole cannot be read.</exception>
    public void Read(MemoryStream body, bool json, Railroad railroad, string? timeZone)
    {
        using var text = new MemoryStream();
        var decoded = TextFile.AsUtf8(body);
        if (decoded != body) decoded.CopyTo(text);
        var bytes = decoded == body ? body.GetBuffer().AsSpan((int)body.Position..(int)body.Length) : text.ToArray();

        var intake = new EventIntake(context.Names, railroad, timeZone, this, this, context.Clock);
        intake.Begin("POST");
        LineParser parser = json ? new JsonLinesParser(intake) : new CsvParser(intake, LayoutOf(bytes));
        if (LogFormats.EndsLinesWithCarriageReturn(bytes)) bytes.Replace((byte)'\r', (byte)'\n');
        parser.ParseAll(bytes);
        intake.Flush();
    }

    public void Accept(ReadOnlySpan<Event> events) => Events.AddRange(events);

    public void Rejected(string source, long line, string reason, ReadOnlySpan<byte> text)
    {
        if (Rejections.Count == MostRejections)
        {
            throw new SigtelException(
                $"More than {MostRejections} lines are not events, so none was taken. Line {Rejections[0].Line}: {Rejections[0].Reason}.");
        }

        Rejections.Add(Rejection.Of(context.Now, _source, line, reason, text));
    }

    public void Warn(string message) => warnings.Warn(message);

    private static SigtelException Unreadable(string why) => new($"The body cannot be read: {why}.");

    private static CsvLayout LayoutOf(ReadOnlySpan<byte> body)
    {
        if (body is [>= (byte)'0' and <= (byte)'9', ..]) return CsvLayout.Headerless;
        var head = body[..Math.Min(body.Length, Limits.LineBytes)];
        return (LogFormats.FindCsvHeader(head, out var nearMiss) ?? LogFormats.FindLooseHeader(head, new(), ref nearMiss)) switch
        {
            { Channels: not null } => throw Unreadable("its header has no 'point' or 'value' column"),
            { HasUnit: false } => throw Unreadable("its header has no 'unit' column"),
            var layout => layout ?? (nearMiss is null ? CsvLayout.Headerless : throw Unreadable(nearMiss)),
        };
    }
}
