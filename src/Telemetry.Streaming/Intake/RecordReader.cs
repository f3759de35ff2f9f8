using Telemetry.Formats;
using Telemetry.Formats.Csv;
using Telemetry.Formats.Events;
using Telemetry.Formats.Logs;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Intake;

/// <summary>Reads records into their partition's batch. The key is never trusted: an event belongs where its territory does.</summary>
internal sealed class RecordReader : IEventSink, IReadingLog
{
    /// <summary>
    /// Instances with different territory files can disagree on where an event belongs, and must not pass it round for ever.
    /// The limit is well above the two or three hops that each new partition can cause.
    /// </summary>
    private const int MostHops = 16;

    private readonly LiveContext _context;
    private readonly string _topic;
    private readonly IReadingLog _warnings;
    private readonly EventIntake _intake;
    private readonly CsvParser _csv;
    private readonly JsonLinesParser _json;
    private readonly Dictionary<int, int> _partitionOf;
    private HeldPartition _partition = null!;
    private long _offset;

    public RecordReader(LiveContext context, Railroad railroad, string? timeZone, string topic, int partitions, IReadingLog warnings)
    {
        (_context, _topic, _warnings, Railroad, Partitions) = (context, topic, warnings, railroad, partitions);
        _intake = new EventIntake(context.Names, railroad, timeZone, this, this, context.Clock);
        (_csv, _json) = (new CsvParser(_intake, CsvLayout.Headerless), new JsonLinesParser(_intake));
        _partitionOf = railroad.Territories.Select(territory => context.Names.Intern(territory.Name))
            .ToDictionary(id => id, id => Murmur2.Partition(context.Names.Bytes(id), partitions));
    }

    public Railroad Railroad { get; }

    public int Partitions { get; }

    private string Source => $"{_topic}/{_partition.Index}@{_offset}";

    public void Read(in EventRecord record, HeldPartition partition)
    {
        (_offset, _partition) = (record.Offset, partition);
        var (value, own, strays) = (record.Value, partition.Own.Count, partition.Strays.Count);
        _intake.Begin(_topic);
        (LogFormats.HasJsonObjects(value) ? (LineParser)_json : _csv).ParseAll(value);
        _intake.Flush();

        // One event a record is how most producers send; 0, 1, 0 in three such records is one delivery of three.
        if (partition.Own.Count == own + 1)
            partition.Own[own] = partition.Own[own] with { Delivery = partition.Run ??= partition.Own[own].Delivery };
        else partition.Run = null;

        if (partition.Strays.Count == strays) return;
        var hops = record.Hops();
        if (hops < MostHops)
        {
            partition.Hops = Math.Max(partition.Hops, hops);
            if (hops > 0) partition.ReturnedAt ??= _context.WallNow;
            return;
        }

        partition.Strays.RemoveRange(strays, partition.Strays.Count - strays);
        Rejected("", 0, $"the record was forwarded {MostHops} times; do all instances have the same territory files?", value);
    }

    public void Accept(ReadOnlySpan<Event> events)
    {
        foreach (ref readonly var read in events)
        {
            (_partitionOf.GetValueOrDefault(read.Territory, _partition.Index) == _partition.Index ? _partition.Own : _partition.Strays)
                .Add(read);
        }
    }

    public void Rejected(string source, long line, string reason, ReadOnlySpan<byte> text) =>
        _partition.Rejections.Add(Rejection.Of(_context.Now, Source, line, reason, text));

    public void Warn(string message) => _warnings.Warn(message);
}
