using System.Globalization;

namespace Telemetry.Simulation.Recording;

/// <summary>Formats events straight into a byte buffer, up to a limit on their number.</summary>
internal sealed class CsvWriter
{
    private const int LongestLine = 128;
    private const int SecondsLength = 20; // 2026-03-02T12:01:00.

    private readonly Stream _stream;
    private readonly long _origin;
    private readonly long _limit;
    private readonly byte[] _buffer = new byte[64 * 1024];
    private readonly byte[] _seconds = new byte[SecondsLength];
    private long _formattedSecond = -1;
    private int _length;

    public CsvWriter(Stream stream, DateTimeOffset start, long limit)
    {
        _stream = stream;
        _origin = start.UtcTicks / TimeSpan.TicksPerMillisecond;
        _limit = limit;
        Append("time,unit,point,value,seq\n"u8);
    }

    public long Count { get; private set; }

    public long LastTime { get; private set; }

    public bool IsFull => Count == _limit;

    public void Write(in RecordedEvent recorded)
    {
        if (_buffer.Length - _length < LongestLine)
            Flush();

        AppendTime(_origin + recorded.Time);
        Append(recorded.Label);
        Append(recorded.Value);
        recorded.Seq.TryFormat(_buffer.AsSpan(_length), out var digits, provider: CultureInfo.InvariantCulture);
        _length += digits;
        _buffer[_length++] = (byte)'\n';
        LastTime = recorded.Time;
        Count++;
    }

    public void Flush()
    {
        _stream.Write(_buffer, 0, _length);
        _length = 0;
    }

    // On a large railway many events share each second, so the calendar is consulted only when the second changes.
    private void AppendTime(long time)
    {
        var (second, millisecond) = Math.DivRem(time, Second);
        if (second != _formattedSecond)
        {
            new DateTime(second * TimeSpan.TicksPerSecond, DateTimeKind.Utc).TryFormat(_seconds, out _, "s", CultureInfo.InvariantCulture);
            _seconds[^1] = (byte)'.';
            _formattedSecond = second;
        }

        Append(_seconds);
        Append([Digit(millisecond / 100), Digit(millisecond / 10 % 10), Digit(millisecond % 10), (byte)'Z']);
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(_buffer.AsSpan(_length));
        _length += bytes.Length;
    }

    private static byte Digit(long value) => (byte)('0' + value);
}
