namespace Telemetry.Formats.YamlReading;

/// <summary>The keys of one object in a territory file.</summary>
/// <param name="values">Of each of the keys, where it is given.</param>
internal sealed class Fields(Field whole, string what, string[] keys, Field?[] values)
{
    public Field Whole { get; } = whole;

    public Field? this[string key] => IndexOf(keys, key) is >= 0 and var index && values[index] is { IsNull: false } value ? value : null;

    public static int IndexOf(string[] keys, string? key)
    {
        for (var index = 0; index < keys.Length; index++)
        {
            if (keys[index].Length == key?.Length && keys[index].Equals(key, StringComparison.OrdinalIgnoreCase)) return index;
        }

        return -1;
    }

    public Field? Required(string key)
    {
        if (this[key] is null) Whole.Fail($"'{key}' is missing from {what}.", $"Add '{key}:'.");
        return this[key];
    }

    /// <summary>Whichever of two keys that exclude each other is given.</summary>
    public (Field? First, Field? Second) Either(string first, string second, bool required)
    {
        if (this[first] is not null && this[second] is { } extra) extra.Fail($"Both '{first}' and '{second}' are given.", "Keep one.");
        if (required && (this[first] ?? this[second]) is null) Whole.Fail($"'{first}' or '{second}' is missing from {what}.", "Add one.");
        return (this[first], this[second]);
    }

    public IReadOnlyList<Field> Items(string key) => this[key]?.Items() ?? [];

    public IReadOnlyList<Field.Entry> Entries(string key) => this[key]?.Entries() ?? [];

    public IEnumerable<Fields> Objects(string key, string each, string[] allowed) =>
        [.. Items(key).Select(item => item.Keys(each, allowed)).OfType<Fields>()];
}
