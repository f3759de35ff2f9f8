using Confluent.Kafka;

namespace Telemetry.Streaming.Kafka;

internal sealed record KafkaOptions(string Brokers)
{
    public string Group { get; init; } = "sigtel";

    public string EventsTopic { get; init; } = "signal.events";

    public string FindingsTopic { get; init; } = "signal.findings";

    public string RejectedTopic { get; init; } = "signal.rejected";

    /// <summary>Any librdkafka setting, such as those of SASL and TLS.</summary>
    public IReadOnlyDictionary<string, string> Client { get; init; } = new Dictionary<string, string>();

    public Dictionary<string, string> ForProducer() => Merge(
        defaults: new() { ["linger.ms"] = "5", ["message.timeout.ms"] = "25000", ["enable.idempotence"] = "true" },
        required: new() { ["acks"] = "all", ["partitioner"] = "murmur2_random" });

    public Dictionary<string, string> ForConsumer() => Merge(
        defaults: new()
        {
            ["partition.assignment.strategy"] = "cooperative-sticky",
            ["session.timeout.ms"] = "10000",
            ["heartbeat.interval.ms"] = "1000",
            ["auto.commit.interval.ms"] = "1000",
            ["fetch.wait.max.ms"] = "50",
            ["fetch.queue.backoff.ms"] = "10",
            ["queued.max.messages.kbytes"] = "4096",
            ["topic.metadata.refresh.interval.ms"] = "30000",
        },
        required: new()
        {
            ["group.id"] = Group,
            // An offset is stored only once its events are durable. The client then commits it without holding up the polling.
            ["enable.auto.commit"] = "true",
            ["enable.auto.offset.store"] = "false",
            ["auto.offset.reset"] = "earliest",
            ["enable.partition.eof"] = "true",
            ["statistics.interval.ms"] = "500",
        });

    /// <summary>The client checks its settings as it is built.</summary>
    public static T Build<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (Exception e) when (e is ArgumentException or InvalidOperationException or KafkaException)
        {
            throw new SigtelException($"The Kafka settings cannot be used: {e.Message}", e);
        }
    }

    private Dictionary<string, string> Merge(Dictionary<string, string> defaults, Dictionary<string, string> required)
    {
        (defaults["client.id"], defaults["reconnect.backoff.max.ms"], required["bootstrap.servers"]) = ("sigtel", "2000", Brokers);
        if (Client.GetValueOrDefault("group.protocol") == "consumer")
        {
            // Under that protocol these are the broker's to set.
            foreach (var name in new[] { "partition.assignment.strategy", "session.timeout.ms", "heartbeat.interval.ms" })
                defaults.Remove(name);
        }

        foreach (var (name, value) in Client) defaults[name] = value;
        foreach (var (name, value) in required)
        {
            // Either way, no offset is committed before its events are durable.
            if (Client.TryGetValue(name, out var given) && given != value && name != "enable.auto.commit")
                throw new SigtelException($"The Kafka setting {name} must be '{value}', or be left out: sigtel relies on it.");
            defaults[name] = value;
        }

        return defaults;
    }
}
