using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Telemetry.Formats;

namespace Telemetry.Streaming.Batch;

/// <summary>Values in a temporary file, which is made when the first is appended.</summary>
internal sealed class SpillFile<T> : IDisposable where T : unmanaged
{
    private readonly Lock _appending = new();
    private FileStream? _file;

    public long Count { get; private set; }

    public void Append(ReadOnlySpan<T> values)
    {
        lock (_appending)
        {
            (_file ??= TemporaryFile.Create()).Write(MemoryMarshal.AsBytes(values));
            Count += values.Length;
        }
    }

    public void Read(long start, Span<T> values)
    {
        // Asking for the handle flushes what was appended.
        var (file, offset) = (_file!.SafeFileHandle, start * Unsafe.SizeOf<T>());
        for (var bytes = MemoryMarshal.AsBytes(values); !bytes.IsEmpty;)
        {
            var count = RandomAccess.Read(file, bytes, offset);
            bytes = count > 0 ? bytes[count..] : throw new EndOfStreamException("A temporary file was cut short.");
            offset += count;
        }
    }

    public IEnumerable<T> Read(long start, long end)
    {
        var buffer = new T[1024];
        for (; start < end; start += buffer.Length)
        {
            var count = (int)Math.Min(buffer.Length, end - start);
            Read(start, buffer.AsSpan(0, count));
            for (var index = 0; index < count; index++) yield return buffer[index];
        }
    }

    public void Dispose() => _file?.Dispose();
}
