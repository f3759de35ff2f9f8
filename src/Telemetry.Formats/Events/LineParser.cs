using System.Buffers;

namespace Telemetry.Formats;

/// <summary>A reader of a line-based format. It is fed whole lines from a pooled buffer, many at a time.</summary>
internal abstract class LineParser(EventIntake intake)
{
    private const int BufferBytes = 4 * Limits.LineBytes;

    protected EventIntake Intake { get; } = intake;

    /// <summary>The number of the line being read, from 1.</summary>
    protected long Line { get; set; }

    /// <param name="carriageReturns">Lines end in a carriage return alone.</param>
    /// <param name="progress">Called after each buffer.</param>
    public void Read(Stream stream, bool carriageReturns = false, Action? progress = null)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
        try
        {
            var (held, overlong) = (0, false);
            for (int count; (count = stream.Read(buffer, held, BufferBytes - held)) > 0; progress?.Invoke())
            {
                var data = buffer.AsSpan(0, held + count);
                if (carriageReturns) data.Replace((byte)'\r', (byte)'\n');
                if (overlong)
                {
                    var end = data.IndexOf((byte)'\n');
                    overlong = end < 0;
                    data = overlong ? [] : data[(end + 1)..];
                }

                var whole = data.LastIndexOf((byte)'\n') + 1;
                Parse(data[..whole]);
                data = data[whole..];
                if (data.Length > Limits.LineBytes)
                {
                    Intake.Reject(++Line, Refusals.LineTooLong, data[..Limits.LineBytes]);
                    overlong = true;
                    data = [];
                }

                data.CopyTo(buffer);
                held = data.Length;
            }

            Parse(buffer.AsSpan(0, held));
            Finish();
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    /// <summary>Takes a whole message, whose lines are numbered from 1.</summary>
    public void ParseAll(ReadOnlySpan<byte> message)
    {
        Line = 0;
        Parse(message);
    }

    /// <summary>Takes whole lines. The last need not end in a newline.</summary>
    public virtual void Parse(ReadOnlySpan<byte> lines)
    {
        while (!lines.IsEmpty)
        {
            var end = lines.IndexOf((byte)'\n');
            var line = end < 0 ? lines : lines[..end];
            lines = end < 0 ? [] : lines[(end + 1)..];
            Line++;
            if ((line.Length > Limits.LineBytes ? Refusals.LineTooLong : ParseLine(line.TrimEnd((byte)'\r'))) is { } reason)
                Intake.Reject(Line, reason, line.TrimEnd((byte)'\r'));
        }
    }

    /// <returns>Null, or why the line is rejected.</returns>
    protected abstract string? ParseLine(ReadOnlySpan<byte> line);

    protected virtual void Finish()
    {
    }

    /// <summary>Files that were joined end to end leave a byte-order mark at the start of a line.</summary>
    protected static ReadOnlySpan<byte> WithoutMark(ReadOnlySpan<byte> line) => line.StartsWith("\uFEFF"u8) ? line[3..] : line;
}
