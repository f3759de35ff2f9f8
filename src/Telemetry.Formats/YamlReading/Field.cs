using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Telemetry.Formats.YamlReading;

/// <summary>A value in a territory file. Reading it as the wrong thing records a problem and gives null, so reading can go on.</summary>
internal sealed class Field(string name, Yaml yaml, Problems problems)
{
    public string Name { get; } = name;

    public int Line => yaml.Line;

    public bool Quoted => yaml.Quoted;

    public bool IsList => yaml.Items is not null;

    public bool IsMapping => yaml.Entries is not null;

    public bool IsNull => yaml.IsNull;

    public void Fail(string error, string remedy) => problems.Add(Line, error, remedy);

    public void Warn(string assumption) => problems.Assumptions.Add($"{problems.File}:{Line}: {assumption}");

    public string Fingerprint()
    {
        var text = new StringBuilder();
        yaml.Spell(text);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())), 0, 16);
    }

    public string? Text()
    {
        if (yaml.Text?.Trim() is { Length: > 0 } text) return text;
        Fail($"'{Name}' must be a single value.", yaml.Text is null ? "Remove the list or mapping, or quote it." : "Give it one.");
        return null;
    }

    /// <summary>Text that is fit to be a name in findings and in the store.</summary>
    public string? Label()
    {
        if (Text() is not { } text) return null;
        if (NameTable.Flaw(text) is not { } flaw) return text;
        Fail($"'{Name}' {flaw}.", "Use a short name on one line.");
        return null;
    }

    public string? Id()
    {
        var id = Label();
        if (id?.Contains('/') == true) Fail($"The id '{id}' holds a '/', which parts a site from its elements.", "Use another character.");
        return id;
    }

    public bool? Flag() => Parse(
        text => text.ToUpperInvariant() switch { "TRUE" or "YES" => true, "FALSE" or "NO" => (bool?)false, _ => null },
        "true or false", _ => "Write true or false.");

    public double? Number(bool positive = false) => Parse<double>(
        text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number) && (number > 0 || !positive) ? number : null,
        positive ? "a number above zero" : "a number", _ => "Write it like 12.5, with no unit.");

    public long? Count(long least) => Parse<long>(
        text => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count >= least ? count : null,
        $"a whole number of {least} or more", _ => "Write it like 128.");

    public long? Duration(bool positive = true) => Parse<long>(
        text => Times.TryParseDuration(text, out var duration) && (duration > 0 || !positive) ? duration : null,
        positive ? "a duration above zero" : "a duration", _ => "Write it with its unit, like 500ms, 180s, 2m or 1h.");

    public T? Choice<T>() where T : struct, Enum => Parse(Words.Parse<T>, "known", text => Problems.Choose(text, Words.All<T>()));

    public IReadOnlyList<Field> Items(bool atLeastOne = false)
    {
        if (yaml.Items is null) Fail($"'{Name}' must be a list.", "Write it as [a, b], or with a dash before each item.");
        else if (atLeastOne && yaml.Items.Count == 0) Fail($"'{Name}' is empty.", "List at least one.");
        return yaml.Items?.ConvertAll(item => new Field(Name, item, problems)) ?? [];
    }

    /// <summary>A mapping whose keys are the author's own names.</summary>
    public IReadOnlyList<Entry> Entries(StringComparer? comparer = null)
    {
        if (yaml.Entries is null) Fail($"'{Name}' must be a mapping.", "Write it as {name: value}, or with one 'name: value' a line.");
        List<Entry> entries = [];
        Dictionary<string, int> seen = new(comparer);
        foreach (var (keyYaml, value) in yaml.Entries ?? [])
        {
            var key = new Field(Name, keyYaml, problems);
            if (key.Label() is not { } text) continue;
            if (seen.TryAdd(text, key.Line)) entries.Add(new(key, new Field(text, value, problems)));
            else key.Fail($"'{text}' is given twice, first on line {seen[text]}.", "Remove one.");
        }

        return entries;
    }

    /// <summary>A mapping with fixed keys. Null if it is no mapping at all.</summary>
    public Fields? Keys(string what, string[] allowed)
    {
        var (values, sound) = (new Field?[allowed.Length], yaml.Entries is not null);
        foreach (var (key, value) in yaml.Entries ?? [])
        {
            var name = key.Text?.Trim();
            if (Fields.IndexOf(allowed, name) is >= 0 and var index && values[index] is null)
                values[index] = new Field(name!, value, problems);
            else sound = false;
        }

        if (!sound) ExplainKeys(what, allowed);
        return yaml.Entries is null ? null : new Fields(this, what, allowed, values);
    }

    private void ExplainKeys(string what, string[] allowed)
    {
        var unknown = Entries(StringComparer.OrdinalIgnoreCase).Where(entry => Fields.IndexOf(allowed, entry.Value.Name) < 0);
        foreach (var (key, value) in unknown)
            key.Fail($"'{value.Name}' is not a key of {what}.", Problems.Choose(value.Name, allowed));
    }

    private T? Parse<T>(Func<string, T?> parse, string expected, Func<string, string> remedy) where T : struct
    {
        if (Text() is not { } text) return null;
        var value = parse(text);
        if (value is null) Fail($"'{Name}' is {TextFile.Quote(text)}, which is not {expected}.", remedy(text));
        return value;
    }

    internal sealed record Entry(Field Key, Field Value);
}
