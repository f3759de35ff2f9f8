using System.Globalization;

namespace Telemetry.Model.Events;

/// <summary>A number or a word in eight bytes. A relay is the number 1 or 0; a word is a name id inside a NaN.</summary>
internal readonly record struct Value(long Bits)
{
    private const long WordTag = 0x7FFC_0000_0000_0000;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Ones = Spellings("true", "up", "picked", "on", "energized");

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Zeros =
        Spellings("false", "down", "dropped", "off", "de-energized", "deenergized");

    public static Value Zero => default;

    public static Value One => new(0x3FF0_0000_0000_0000);

    public bool IsBit => this == Zero || this == One;

    public bool IsWord => (Bits & ~0xFFFF_FFFFL) == WordTag;

    public int Word => (int)Bits;

    public double Number => BitConverter.Int64BitsToDouble(Bits);

    public static Value FromNumber(double number) => number == 0 ? Zero : new(BitConverter.DoubleToInt64Bits(number));

    public static Value FromWord(int name) => new(WordTag | (uint)name);

    /// <summary>Reads a number, or one of the words for 1 and 0.</summary>
    public static bool TryParseNumber(ReadOnlySpan<char> text, out Value value)
    {
        value = Ones.Contains(text) ? One : Zero;
        if (value == One || Zeros.Contains(text)) return true;
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || !double.IsFinite(number))
            return false;
        value = FromNumber(number);
        return true;
    }

    /// <summary>Whether a condition's word names this value.</summary>
    public bool Reads(string word, NameTable names) =>
        IsWord ? names[Word].Equals(word, StringComparison.OrdinalIgnoreCase) : TryParseNumber(word, out var number) && number == this;

    public string ToText(NameTable names) => IsWord ? names[Word] : Number.ToString(CultureInfo.InvariantCulture);

    private static HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Spellings(params string[] words) =>
        words.ToHashSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
}
