using Confluent.Kafka;
using Telemetry.Formats;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Intake;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Kafka;

/// <summary>Reports records that left the topic before they were read, which the client would skip without a word.</summary>
internal static class AgedOut
{
    /// <summary>For a record that is not at the offset expected.</summary>
    public static void Check(
        LiveContext context, IConsumer<Ignore, byte[]> consumer, ConsumeResult<Ignore, byte[]> record, HeldPartition partition,
        IReadingLog log)
    {
        if (partition.Next is not { } expected) return;
        if (record.Offset < expected)
        {
            log.Warn($"Kafka: partition {partition.Index} went back from offset {expected} to {record.Offset}. Was the topic made anew?");
            return;
        }

        // Transactions and compaction leave holes too. Only one below the start of the log was never read.
        var end = Math.Min(StartOfLog(consumer, record), record.Offset);
        if (end <= expected) return;

        var reason = $"offsets {expected} to {end - 1} of {record.Topic} partition {partition.Index} aged out before they were read";
        context.Log.RecordsLost(reason);
        context.Instruments.Lost.Add(end - expected);
        partition.Rejections.Add(new Rejection(context.Now, $"{record.Topic}/{partition.Index}@{expected}", 0, $"lost: {reason}", []));
    }

    /// <summary>The client learns it from every fetch. If it cannot be had at all, the whole hole is taken as lost.</summary>
    private static long StartOfLog(IConsumer<Ignore, byte[]> consumer, ConsumeResult<Ignore, byte[]> record)
    {
        try
        {
            var known = consumer.GetWatermarkOffsets(record.TopicPartition).Low;
            return known.IsSpecial ? consumer.QueryWatermarkOffsets(record.TopicPartition, TimeSpan.FromSeconds(5)).Low : known;
        }
        catch (KafkaException)
        {
            return record.Offset;
        }
    }
}
