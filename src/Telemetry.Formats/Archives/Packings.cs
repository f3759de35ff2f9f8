namespace Telemetry.Formats.Archives;

internal enum Packing { None, Gzip, Zip, Tar }

/// <summary>Kept apart from <see cref="Unpacker"/>, so that a plain file loads none of its libraries.</summary>
internal static class Packings
{
    public static Packing Of(LogFile file)
    {
        using var bytes = file.Open();
        Span<byte> head = stackalloc byte[263];
        return head[..bytes.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)] switch
        {
            [0x1F, 0x8B, ..] => Packing.Gzip,
            [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => Packing.Zip,
            { Length: 263 } when head[257..262].SequenceEqual("ustar"u8) && head[..257].Contains((byte)0) => Packing.Tar,
            _ => Packing.None,
        };
    }
}
