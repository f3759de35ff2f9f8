using System.Text.Json;
using Telemetry.Model.Findings;

namespace Telemetry.Model.Serialization;

/// <summary>A checkpoint's stored form.</summary>
internal static class CheckpointJson
{
    public static Checkpoint Parse(ReadOnlySpan<byte> json) => JsonSerializer.Deserialize<Checkpoint>(json, Json.Options)!;

    public static byte[] Serialize(Checkpoint checkpoint) => JsonSerializer.SerializeToUtf8Bytes(checkpoint, Json.Options);
}
