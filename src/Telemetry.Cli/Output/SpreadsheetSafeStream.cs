using System.Globalization;
using System.Runtime.InteropServices;

namespace Telemetry.Cli;

/// <summary>Passes ClickHouse's CSV on, with an apostrophe before any text that a spreadsheet would run as a formula.</summary>
internal sealed class SpreadsheetSafeStream(Stream output) : Stream
{
    // ClickHouse quotes all text, so only what stands between a cell's first two quotes needs holding back.
    private readonly List<byte> _held = [];
    private bool _quoted;
    private bool _holding;
    private byte _previous;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public static bool IsFormula(ReadOnlySpan<byte> cell) =>
        cell is [(byte)'=' or (byte)'+' or (byte)'-' or (byte)'@' or (byte)'\t' or (byte)'\r', ..]
        && !(double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number));

    public override void Write(byte[] buffer, int offset, int count)
    {
        foreach (var next in buffer.AsSpan(offset, count))
        {
            if (_holding && next == '"') Release();
            if (_holding) _held.Add(next);
            else output.WriteByte(next);

            if (next == '"')
            {
                _holding = !_quoted && _previous != '"';
                _quoted = !_quoted;
            }

            _previous = next;
        }
    }

    public override void Flush() => output.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private void Release()
    {
        if (IsFormula(CollectionsMarshal.AsSpan(_held))) output.WriteByte((byte)'\'');
        output.Write(CollectionsMarshal.AsSpan(_held));
        _held.Clear();
        _holding = false;
    }
}
