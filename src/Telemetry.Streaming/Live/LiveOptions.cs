using Telemetry.Streaming.Kafka;

namespace Telemetry.Streaming.Live;

internal sealed record LiveOptions
{
    public required string TerritoryPath { get; init; }

    public string? TimeZone { get; init; }

    public KafkaOptions? Kafka { get; init; }

    public IReadOnlyList<Uri> Webhooks { get; init; } = [];

    public IReadOnlyList<Uri> Alertmanagers { get; init; } = [];

    /// <summary>How many events may wait for the store before intake is pushed back.</summary>
    public long Buffer { get; init; } = 1_000_000;
}
