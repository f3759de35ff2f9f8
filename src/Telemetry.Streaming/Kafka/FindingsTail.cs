using Confluent.Kafka;
using Telemetry.Formats;
using Telemetry.Streaming.Notifying;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Kafka;

/// <summary>Follows the findings topic, so that this instance's stream also carries what the others find.</summary>
internal sealed class FindingsTail(LiveContext context, KafkaProducer producer, FindingStream stream, IReadingLog warnings)
{
    public void Run(CancellationToken stop)
    {
        var (topic, settings) = (producer.Options.FindingsTopic, producer.Options.ForConsumer());
        (settings["enable.partition.eof"], settings["statistics.interval.ms"]) = ("false", "0");
        using var consumer = new ConsumerBuilder<Ignore, byte[]>(settings).SetLogHandler((_, _) => { }).SetErrorHandler((_, _) => { })
            .Build();

        // It joins no group and commits nothing: every instance reads every partition, from now on.
        var (partitions, countAt) = (0, 0L);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                if (context.Now >= countAt)
                {
                    countAt = context.Now + (partitions == 0 ? 2 * Times.Second : Times.Minute);
                    var added = Enumerable.Range(partitions, Math.Max(0, producer.CountPartitions(topic) - partitions)).ToList();
                    consumer.IncrementalAssign(
                        added.Select(index => new TopicPartitionOffset(topic, index, partitions == 0 ? Offset.End : Offset.Beginning)));
                    partitions += added.Count;
                }

                if (consumer.Consume(200)?.Message is { Value: { } json } message && IsFromAnotherInstance(message)) stream.Publish(json);
            }
            catch (Exception e) when (e is KafkaException or SigtelException)
            {
                warnings.Warn($"Kafka: {e.Message}");
            }
        }
    }

    private bool IsFromAnotherInstance(Message<Ignore, byte[]> message) =>
        message.Headers.TryGetLastBytes(KafkaProducer.OriginHeader, out var origin) && !origin.AsSpan().SequenceEqual(producer.Origin)
        && !message.Value.AsSpan().ContainsAny((byte)'\n', (byte)'\r');
}
