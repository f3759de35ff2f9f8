using System.Text;
using System.Text.Unicode;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Telemetry.Formats.YamlReading;

/// <summary>Reads YAML into <see cref="Yaml"/> values, with bounds on depth and on what aliases may expand to.</summary>
internal sealed class YamlTree(string text, Problems problems)
{
    private const int LettersOfAValue = 32;

    private readonly Parser _parser = new(new StringReader(text));
    private readonly Dictionary<AnchorName, (Yaml Value, long Size)> _anchors = [];
    private long _size;
    private int _line = 1;

    /// <summary>Reads the file that the problems are about.</summary>
    /// <param name="onlyUnicode">For a file that may hold a password, which no code page may be assumed for.</param>
    public static List<Yaml>? ReadFile(Problems problems, bool onlyUnicode = false) =>
        Read(TextFile.ReadBytes(problems.File, Limits.YamlFileBytes), problems, onlyUnicode);

    public static List<Yaml>? Read(byte[] file, Problems problems, bool onlyUnicode = false)
    {
        var bytes = TextFile.AsUtf8(file);
        var text = CodePages.Decode(bytes);
        if (!Utf8.IsValid(bytes))
        {
            var line = bytes.AsSpan(0, bytes.AsSpan().CommonPrefixLength(Encoding.UTF8.GetBytes(text))).Count((byte)'\n');
            if (onlyUnicode)
            {
                problems.Add(line + 1, "This line is not UTF-8.", "Save the file as UTF-8.");
                return null;
            }

            problems.Assumptions.Add(CodePages.Assumed($"{problems.File}:{line + 1}", text.Split('\n')[line]));
        }

        return Read(text, problems);
    }

    public static List<Yaml>? Read(string text, Problems problems) =>
        PlainYaml.TryRead(text) is { } plain ? [plain] : new YamlTree(text, problems).ReadDocuments();

    /// <summary>Null after a syntax error, which is added to the problems.</summary>
    public List<Yaml>? ReadDocuments()
    {
        try
        {
            List<Yaml> documents = [];
            _parser.Consume<StreamStart>();
            while (_parser.TryConsume<DocumentStart>(out _))
            {
                if (Read(depth: 0) is { IsNull: false } document) documents.Add(document);
                _parser.Consume<DocumentEnd>();
            }

            return documents;
        }
        catch (Exception e) when (e is YamlException or InvalidOperationException or ArgumentException)
        {
            // For a tab, the error gives the line of the mapping that holds it.
            var tab = e.Message.Contains(" tab", StringComparison.Ordinal)
                ? Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t'))
                : -1;
            problems.Add(
                tab >= 0 ? tab + 1 : e is YamlException { Start.Line: > 0 and var start } ? (int)start : _line,
                $"This is not valid YAML: {e.Message.TrimEnd('.')}.",
                Array.FindIndex(text.Split('\n'), line => line.Contains('\u00A0')) is >= 0 and var pasted
                    ? $"Line {pasted + 1} has a no-break space, as pasted text often does; type a plain one."
                    : "Check the indentation (spaces, not tabs), brackets and quotes.");
            return null;
        }
    }

    private Yaml Read(int depth)
    {
        var start = _parser.Consume<ParsingEvent>();
        var (line, before) = (_line = (int)start.Start.Line, _size++);

        // An alias repeats a long text as cheaply as a short one.
        if (start is Scalar { Value.Length: var letters }) _size += letters / LettersOfAValue;
        if (depth > Limits.Nesting) throw Refuse(start, $"it is nested more than {Limits.Nesting} deep");

        var value = start switch
        {
            Scalar scalar => new Yaml(line) { Text = scalar.Value, Quoted = scalar.Style != ScalarStyle.Plain },
            SequenceStart => new Yaml(line) { Items = ReadItems(depth + 1) },
            MappingStart => new Yaml(line) { Entries = ReadEntries(depth + 1) },
            AnchorAlias alias => Expand(alias),
            _ => throw Refuse(start, "a value is missing"),
        };
        if (start is SequenceStart or MappingStart)
            value = value with { Height = 1 + (value.Children.Max(child => (int?)child.Height) ?? -1) };
        if (depth + value.Height > Limits.Nesting) throw Refuse(start, $"it is nested more than {Limits.Nesting} deep");
        if (_size > Limits.YamlNodes) throw Refuse(start, $"it expands to more than {Limits.YamlNodes} values");
        if (start is NodeEvent { Anchor.IsEmpty: false } node) _anchors[node.Anchor] = (value, _size - before);
        return value;
    }

    private Yaml Expand(AnchorAlias alias)
    {
        if (!_anchors.TryGetValue(alias.Value, out var anchor)) throw Refuse(alias, $"nothing above is named &{alias.Value}");
        _size += anchor.Size;
        return anchor.Value;
    }

    private List<Yaml> ReadItems(int depth)
    {
        List<Yaml> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _)) items.Add(Read(depth));
        return items;
    }

    private List<Yaml.Entry> ReadEntries(int depth)
    {
        List<Yaml.Entry> entries = [], merged = [];
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var (key, value) = (Read(depth), Read(depth));
            if (key is { Text: "<<", Quoted: false } && (value.Items ?? [value]).TrueForAll(source => source.Entries is not null))
                merged.AddRange((value.Items ?? [value]).SelectMany(source => source.Entries!));
            else
                entries.Add(new(key, value));
        }

        if (merged.Count > 0) entries.AddRange([.. merged.ExceptBy(entries.Select(entry => entry.Key.Text), entry => entry.Key.Text)]);
        return entries;
    }

    private static YamlException Refuse(ParsingEvent at, string why) => new(at.Start, at.End, why);
}
