using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Confluent.Kafka;
using Telemetry.Model.Serialization;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Intake;
using Telemetry.Streaming.Notifying;

namespace Telemetry.Streaming.Kafka;

/// <summary>
/// Writes to the three topics. A task completes once every replica has the records, or fails with a <see cref="SigtelException"/>.
/// </summary>
internal sealed class KafkaProducer : IEventForwarder, IDisposable
{
    public const string HopsHeader = "sigtel-hops";
    public const string OriginHeader = "sigtel-origin";

    private readonly IProducer<byte[], byte[]> _producer;
    private readonly IAdminClient _admin;
    private volatile string? _lastError;

    public KafkaProducer(KafkaOptions options)
    {
        Options = options;
        _producer = KafkaOptions.Build(() => new ProducerBuilder<byte[], byte[]>(options.ForProducer())
            .SetLogHandler((_, _) => { })
            .SetErrorHandler((_, error) => _lastError = error.Code == ErrorCode.Local_AllBrokersDown ? _lastError : error.Reason)
            .Build());
        _admin = new DependentAdminClientBuilder(_producer.Handle).Build();
    }

    public KafkaOptions Options { get; }

    /// <summary>Tells this process's announcements from other instances'.</summary>
    public byte[] Origin { get; } = Encoding.ASCII.GetBytes(Guid.NewGuid().ToString("N"));

    public int CountPartitions(string topic)
    {
        try
        {
            var found = _admin.GetMetadata(topic, TimeSpan.FromSeconds(5)).Topics[0];
            return found.Partitions.Count > 0
                ? found.Partitions.Count
                : throw new SigtelException($"The Kafka topic {topic} cannot be used: {found.Error.Reason}. Create it, or let the broker.");
        }
        catch (KafkaException e)
        {
            throw new SigtelException($"Kafka at {Options.Brokers} does not answer: {_lastError ?? e.Message}", e);
        }
    }

    public Task SendEventsAsync(IEnumerable<(byte[] Key, byte[] Value)> records, int hops = 0, int? partitions = null) =>
        Task.WhenAll(records.Select(
        record => SendAsync(
            new TopicPartition(Options.EventsTopic, partitions is { } count ? Murmur2.Partition(record.Key, count) : Partition.Any),
            record.Key,
            record.Value,
            hops == 0 ? null : new Headers { { HopsHeader, Encoding.ASCII.GetBytes(hops.ToString(CultureInfo.InvariantCulture)) } })));

    public Task SendFindingsAsync(IEnumerable<StoredFinding> announced) => Task.WhenAll(announced.Select(row => SendAsync(
        new TopicPartition(Options.FindingsTopic, Partition.Any),
        Encoding.UTF8.GetBytes(row.Finding.Territory),
        Announcement.Json(row),
        new Headers { { OriginHeader, Origin } })));

    public Task SendRejectionsAsync(IEnumerable<Rejection> rejections) => Task.WhenAll(rejections.Select(rejection =>
        SendAsync(new TopicPartition(Options.RejectedTopic, Partition.Any), null, FindingJson.Render(rejection, Write).ToArray(), null)));

    public void Dispose()
    {
        _admin.Dispose();
        _producer.Dispose();
    }

    private static void Write(Utf8JsonWriter json, Rejection rejection)
    {
        json.WriteStartObject();
        json.WriteString("time", Times.Iso(rejection.Time));
        json.WriteString("source", rejection.Source);
        json.WriteNumber("line", rejection.Line);
        json.WriteString("reason", rejection.Reason);
        json.WriteString("text", Utf8.IsValid(rejection.Bytes) ? Encoding.UTF8.GetString(rejection.Bytes) : null);
        json.WriteBase64String("bytes", rejection.Bytes);
        json.WriteEndObject();
    }

    private async Task SendAsync(TopicPartition to, byte[]? key, byte[] value, Headers? headers)
    {
        try
        {
            await _producer.ProduceAsync(to, new Message<byte[], byte[]> { Key = key!, Value = value, Headers = headers });
        }
        catch (KafkaException e)
        {
            throw new SigtelException($"Kafka did not take a record for {to.Topic}: {e.Error.Reason}. {_lastError}".TrimEnd(), e);
        }
    }
}

internal sealed class FindingsTopic(
    KafkaProducer producer) : Receiver("topic", producer.Options.FindingsTopic, producer.Options.FindingsTopic)
{
    public override int MostAtOnce => 500;

    public override Task SendAsync(IReadOnlyList<StoredFinding> announced, CancellationToken cancel) =>
        producer.SendFindingsAsync(announced).WaitAsync(cancel);
}
