namespace Telemetry.Formats.Archives;

/// <summary>One temporary file for all that a run unpacks or takes from pipes, so that ten thousand logs need one handle.</summary>
internal sealed class Spool : IDisposable
{
    private FileStream? _file;

    public LogFile Keep(string name, string fileName, Action<Stream> write)
    {
        var file = _file ??= TemporaryFile.Create();
        var start = file.Position;
        write(file);
        file.Flush();
        var length = file.Position - start;
        return new LogFile(name, fileName, length, () => new Stretch(file, start, length));
    }

    public void Dispose() => _file?.Dispose();

    private sealed class Stretch(FileStream file, long start, long length) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => length;

        public override long Position { get; set; }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            var count =
                RandomAccess.Read(file.SafeFileHandle, buffer[..(int)Math.Clamp(length - Position, 0, buffer.Length)], start + Position);
            Position += count;
            return count;
        }

        public override long Seek(long offset, SeekOrigin origin) =>
            offset + (origin == SeekOrigin.Begin ? 0 : origin == SeekOrigin.Current ? Position : length) is >= 0 and var position
                ? Position = position
                : throw new IOException("It is cut short.");

        public override void Flush()
        {
        }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
