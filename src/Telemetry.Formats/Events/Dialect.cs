using System.Buffers;
using System.Text;
using Telemetry.Formats.Timestamps;

namespace Telemetry.Formats.Events;

/// <summary>How one saved file departs from the plain event format. Live input has none: its sender can be put right.</summary>
internal sealed record Dialect(ReadingOptions Options)
{
    public DateOrder? DateOrder { get; init; } = Options.DateOrder;

    /// <summary>The territory's spelling of each point that the file spells otherwise.</summary>
    public IReadOnlyDictionary<Point, Point>? Spellings { get; init; }

    /// <summary>Set during a first look at the file, to gather what its dates show.</summary>
    public DateClues? Clues { get; init; }

    /// <summary>Reads the file from its start, for a doubt that only later lines can settle.</summary>
    public Action<EventIntake>? Reread { get; init; }

    /// <returns>Null, or why the text is no time.</returns>
    public string? ReadTime(ReadOnlySpan<byte> text, out long time, out TimeKind kind) =>
        LooseTimes.Read(text, DateOrder, Clues, out time, out kind);

    /// <summary>Reads 61,5 as a number.</summary>
    /// <param name="inDoubt">The comma could as well part thousands.</param>
    public bool TryReadComma(ReadOnlySpan<byte> text, out Value value, out bool inDoubt)
    {
        (value, inDoubt) = (default, false);
        var comma = text.IndexOf((byte)',');
        Span<char> letters = stackalloc char[40];
        if (comma < 1 || Ascii.ToUtf16(text, letters, out var length) != OperationStatus.Done) return false;

        var mayBeThousands = text.TrimStart("+-"u8) is [not (byte)'0', .., (byte)',', _, _, _] and { Length: <= 7 };
        if (Options.DecimalMark != DecimalMark.Point) letters[comma] = '.';
        else if (mayBeThousands) letters[(comma + 1)..length--].CopyTo(letters[comma..]);
        inDoubt = mayBeThousands && Options.DecimalMark is null;
        return Value.TryParseNumber(letters[..length], out value);
    }
}
