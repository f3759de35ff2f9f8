using System.Text.Json;

namespace Telemetry.Streaming.Kafka;

/// <param name="IsReachable">The broker that serves it is connected.</param>
internal sealed record PartitionFigures(int Index, bool IsReachable, long Start, long End);

/// <summary>What librdkafka's periodic report says of the brokers and of one topic. Nothing else tells that a broker is away.</summary>
internal sealed class ClientStatistics
{
    public ClientStatistics(string json, string topic)
    {
        using var report = JsonDocument.Parse(json);
        var up = report.RootElement.GetProperty("brokers").EnumerateObject().Select(broker => broker.Value)
            .Where(broker => broker.GetProperty("state").GetString() == "UP")
            .Select(broker => broker.GetProperty("nodeid").GetInt32()).ToHashSet();
        AnyBrokerIsUp = up.Count > 0;
        if (!report.RootElement.GetProperty("topics").TryGetProperty(topic, out var known)) return;

        Partitions.AddRange(known.GetProperty("partitions").EnumerateObject().Select(entry => new PartitionFigures(
            entry.Value.GetProperty("partition").GetInt32(),
            up.Contains(entry.Value.GetProperty("broker").GetInt32()),
            entry.Value.GetProperty("lo_offset").GetInt64(),
            entry.Value.GetProperty("hi_offset").GetInt64())));
    }

    public bool AnyBrokerIsUp { get; }

    public List<PartitionFigures> Partitions { get; } = [];
}
