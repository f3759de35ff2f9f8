using System.Buffers.Text;
using Confluent.Kafka;
using Telemetry.Formats;
using Telemetry.Formats.Csv;
using Telemetry.Formats.Events;
using Telemetry.Formats.Logs;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Live;

namespace Telemetry.Streaming.Kafka;

/// <summary>Reads records into their partition's batch. The key is never trusted: an event belongs where its territory does.</summary>
internal sealed class RecordReader : IEventSink, IReadingLog
{
    /// <summary>
    /// Instances with different territory files can disagree on where an event belongs, and must not pass it round for ever.
    /// </summary>
    private const int MostHops = 4;

    private readonly LiveContext _context;
    private readonly IReadingLog _warnings;
    private readonly EventIntake _intake;
    private readonly CsvParser _csv;
    private readonly JsonLinesParser _json;
    private readonly Dictionary<int, int> _partitionOf;
    private HeldPartition _partition = null!;
    private ConsumeResult<Ignore, byte[]> _record = null!;

    public RecordReader(LiveContext context, Railroad railroad, string? timeZone, int partitions, IReadingLog warnings)
    {
        (_context, _warnings, Railroad, Partitions) = (context, warnings, railroad, partitions);
        _intake = new EventIntake(context.Names, railroad, timeZone, this, this, context.Clock);
        (_csv, _json) = (new CsvParser(_intake, CsvLayout.Headerless), new JsonLinesParser(_intake));
        _partitionOf = railroad.Territories.Select(territory => context.Names.Intern(territory.Name))
            .ToDictionary(id => id, id => Murmur2.Partition(context.Names.Bytes(id), partitions));
    }

    public Railroad Railroad { get; }

    public int Partitions { get; }

    private string Source => $"{_record.Topic}/{_record.Partition.Value}@{_record.Offset.Value}";

    public int PartitionOf(Territory territory) => _partitionOf[_context.Names.Intern(territory.Name)];

    public void Read(ConsumeResult<Ignore, byte[]> record, HeldPartition partition)
    {
        (_record, _partition) = (record, partition);
        var (value, own, strays) = (record.Message.Value ?? [], partition.Own.Count, partition.Strays.Count);
        _intake.Begin(record.Topic);
        (LogFormats.HasJsonObjects(value) ? (LineParser)_json : _csv).ParseAll(value);
        _intake.Flush();

        // One event a record is how most producers send; 0, 1, 0 in three such records is one delivery of three.
        if (partition.Own.Count == own + 1)
            partition.Own[own] = partition.Own[own] with { Delivery = partition.Run ??= partition.Own[own].Delivery };
        else partition.Run = null;

        if (partition.Strays.Count == strays) return;
        var hops = record.Message.Headers.TryGetLastBytes(KafkaProducer.HopsHeader, out var text)
            && Utf8Parser.TryParse(text, out int count, out _) ? count : 0;
        if (hops < MostHops)
        {
            partition.Hops = Math.Max(partition.Hops, hops);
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
