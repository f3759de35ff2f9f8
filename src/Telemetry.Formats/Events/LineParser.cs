using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Telemetry.Formats.Events;

/// <summary>A reader of a line-based format. It is fed whole lines from a pooled buffer, many at a time.</summary>
internal abstract class LineParser(EventIntake intake)
{
    private const int BufferBytes = 4 * Limits.LineBytes;

    private bool _warnedOfCodePage;

    protected EventIntake Intake { get; } = intake;

    /// <summary>The number of the line being read, from 1.</summary>
    protected long Line { get; set; }

    /// <summary>The format has bytes that are not text, or lines that are never read, and decodes what it needs.</summary>
    protected virtual bool DecodesForItself => false;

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
            if ((line.Length > Limits.LineBytes ? Refusals.LineTooLong : ParseLine(AsUtf8(line.TrimEnd((byte)'\r')))) is { } reason)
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

    protected void WarnOfCodePage(ReadOnlySpan<byte> line)
    {
        if (_warnedOfCodePage || Utf8.IsValid(line)) return;
        _warnedOfCodePage = true;
        var text = CodePages.Decode(line);
        var from = Math.Max(0, text.AsSpan().IndexOfAnyExceptInRange('\0', '\x7F') - 10);
        Intake.Warn($"line {Line} is not UTF-8, and is read as Windows-1252: {TextFile.Quote(text[from..])}. "
            + "If that is wrong, give --encoding, as in --encoding windows-1251.");
    }

    private ReadOnlySpan<byte> AsUtf8(ReadOnlySpan<byte> line)
    {
        if (Intake.Dialect is null || DecodesForItself || Utf8.IsValid(line)) return line;
        WarnOfCodePage(line);
        return Encoding.UTF8.GetBytes(CodePages.Decode(line));
    }
}
