using System.Buffers.Binary;

namespace Telemetry.Streaming.Intake;

/// <summary>Which partition Java's producer sends a key to. A consumer needs that to know which territories are its own.</summary>
internal static class Murmur2
{
    private const uint Seed = 0x9747B28C;
    private const uint Mix = 0x5BD1E995;

    public static int Partition(ReadOnlySpan<byte> key, int partitions)
    {
        var hash = Seed ^ (uint)key.Length;
        for (; key.Length >= 4; key = key[4..])
        {
            var word = BinaryPrimitives.ReadUInt32LittleEndian(key) * Mix;
            hash = (hash * Mix) ^ ((word ^ (word >> 24)) * Mix);
        }

        for (var at = 0; at < key.Length; at++) hash ^= (uint)key[at] << (8 * at);
        if (key.Length > 0) hash *= Mix;
        hash = (hash ^ (hash >> 13)) * Mix;
        return (int)((hash ^ (hash >> 15)) & int.MaxValue) % partitions;
    }
}
