namespace Telemetry.Formats;

/// <summary>A log that can be read more than once. A pipe is kept in a temporary file to make it so.</summary>
internal sealed class LogFile : IDisposable
{
    private const int HeadBytes = 16 * 1024;

    private readonly FileStream? _copy;

    private LogFile(string name, Stream source, bool keepCopy)
    {
        Name = name;
        if (keepCopy) source.CopyTo(_copy = TemporaryFile.Create());
        Length = (_copy ?? source).Length;
    }

    public string Name { get; }

    public long Length { get; }

    public static LogFile Open(string path)
    {
        using var source = TextFile.Open(path);
        return new LogFile(path, source, keepCopy: !source.CanSeek);
    }

    public static LogFile FromStream(string name, Stream source) => new(name, source, keepCopy: true);

    /// <summary>Its first lines, in UTF-8.</summary>
    public byte[] Head()
    {
        var head = new byte[HeadBytes];
        Use((text, _) => head = head[..text.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)]);
        return head;
    }

    /// <param name="progress">Given how many of the file's bytes are read.</param>
    public void Read(LineParser parser, bool carriageReturns, Action<long>? progress = null) =>
        Use((text, file) => parser.Read(text, carriageReturns, () => progress?.Invoke(file.Position)));

    public void Dispose() => _copy?.Dispose();

    private void Use(Action<Stream, Stream> use)
    {
        using var opened = _copy is null ? TextFile.Open(Name) : null;
        var file = opened ?? _copy!;
        file.Position = 0;
        use(TextFile.AsUtf8(file), file);
    }
}
