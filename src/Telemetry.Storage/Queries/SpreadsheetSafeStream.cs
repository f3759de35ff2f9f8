using System.Buffers;
using System.Globalization;

namespace Telemetry.Storage.Queries;

/// <summary>Passes ClickHouse's CSV on, with an apostrophe before any text that a spreadsheet would run as a formula.</summary>
internal sealed class SpreadsheetSafeStream(Stream output) : Stream
{
    // ClickHouse quotes all text, so only what stands between a cell's first two quotes needs holding back.
    private readonly ArrayBufferWriter<byte> _held = new();
    private readonly ArrayBufferWriter<byte> _mended = new();
    private bool _quoted;
    private bool _holding;
    private bool _afterQuote;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public static bool IsFormula(ReadOnlySpan<byte> cell) =>
        cell is [(byte)'=' or (byte)'+' or (byte)'-' or (byte)'@' or (byte)'\t' or (byte)'\r', ..]
        && !(double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number));

    public override void Write(byte[] buffer, int offset, int count) => output.Write(Mend(buffer.AsSpan(offset, count)).Span);

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        output.WriteAsync(Mend(buffer.Span), cancellationToken);

    public override void Flush() => output.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    /// <summary>Valid until the next call.</summary>
    private ReadOnlyMemory<byte> Mend(ReadOnlySpan<byte> csv)
    {
        _mended.ResetWrittenCount();
        while (!csv.IsEmpty)
        {
            var quote = csv.IndexOf((byte)'"');
            var plain = quote < 0 ? csv : csv[..quote];
            (_holding ? _held : _mended).Write(plain);
            _afterQuote &= plain.IsEmpty;
            if (quote < 0) break;

            if (IsFormula(_held.WrittenSpan)) _mended.Write("'"u8);
            _mended.Write(_held.WrittenSpan);
            _mended.Write("\""u8);
            _held.ResetWrittenCount();
            (_holding, _quoted, _afterQuote) = (!_quoted && !_afterQuote, !_quoted, true);
            csv = csv[(quote + 1)..];
        }

        return _mended.WrittenMemory;
    }
}
