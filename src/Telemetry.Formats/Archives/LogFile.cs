using System.Text;
using Telemetry.Formats.Events;

namespace Telemetry.Formats.Archives;

/// <summary>A log that can be read more than once: a file, or what came from a pipe or an archive and is kept in the spool.</summary>
/// <param name="Name">For messages.</param>
/// <param name="FileName">What it would be called on disk, unpacked.</param>
/// <param name="Open">Gives a stream that can seek.</param>
internal sealed record LogFile(string Name, string FileName, long Length, Func<Stream> Open)
{
    private const int HeadBytes = 32 * 1024;

    public Encoding? Encoding { get; init; }

    public static LogFile At(string path, Spool spool)
    {
        using var source = TextFile.Open(path);
        return source.CanSeek
            ? new LogFile(path, Path.GetFileName(path), source.Length, () => TextFile.Open(path))
            : spool.Keep(path, Path.GetFileName(path), source.CopyTo);
    }

    /// <summary>Its first lines, in UTF-8.</summary>
    /// <param name="whole">There are no more.</param>
    public byte[] Head(out bool whole)
    {
        using var file = Open();
        var head = new byte[HeadBytes];
        var length = TextFile.AsUtf8(file, Encoding).ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        whole = length < head.Length;
        return head[..length];
    }

    /// <param name="progress">Given how many of the file's bytes are read.</param>
    public void Read(LineParser parser, bool carriageReturns, Action<long>? progress = null)
    {
        using var file = Open();
        parser.Read(TextFile.AsUtf8(file, Encoding), carriageReturns, () => progress?.Invoke(file.Position));
    }
}
