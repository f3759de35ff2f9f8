using System.Text;

namespace Telemetry.Formats.YamlReading;

/// <summary>A YAML value and its line. Scalars stay text, so a point named 1.0 or NO keeps its spelling.</summary>
internal sealed record Yaml(int Line)
{
    public string? Text { get; init; }

    public bool Quoted { get; init; }

    public List<Yaml>? Items { get; init; }

    public List<Entry>? Entries { get; init; }

    public bool IsNull => !Quoted && Text is "" or "~" or "null";

    /// <summary>How many levels lie below it, which matters where an alias can repeat it.</summary>
    public int Height { get; init; }

    public IEnumerable<Yaml> Children => Items ?? Entries?.SelectMany(entry => new[] { entry.Key, entry.Value }) ?? [];

    /// <summary>Spells the value so that no other is spelled the same.</summary>
    public void Spell(StringBuilder text)
    {
        text.Append(Items is not null ? '[' : Entries is not null ? '{' : Quoted ? '"' : '=').Append(Text?.Length ?? 0).Append(':')
            .Append(Text);
        for (var index = 0; index < Items?.Count; index++) Items[index].Spell(text);
        for (var index = 0; index < Entries?.Count; index++)
        {
            Entries[index].Key.Spell(text);
            Entries[index].Value.Spell(text);
        }

        text.Append(';');
    }

    internal sealed record Entry(Yaml Key, Yaml Value);
}
