using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Telemetry.Drafting;
using Telemetry.Formats;

namespace Telemetry.Cli.Output;

/// <summary>Writes a draft as a territory file, with each remark as a comment beside the key that it is about.</summary>
internal sealed partial class DraftYaml
{
    public const string Caution = "A fault that was present all through these logs has been learned as normal, and will not be found.";

    private const int Width = 120;

    private readonly StringBuilder _text = new();

    /// <param name="placeOf">What the logs call a unit's place, if anything.</param>
    public DraftYaml(Draft draft, string name, string? timeZone, Func<string, string?> placeOf)
    {
        Comment("", $"Drafted by sigtel from {Words.Counted(draft.Seen.Events, "event")}, "
            + $"{Times.Iso(draft.Seen.From)} to {Times.Iso(draft.Seen.To)}.");
        Comment("", Caution);
        Comment("", "Check it against the circuit plans, beginning with the lines that are marked for review.");
        _text.Append("territory: ").Append(Scalar(name)).Append('\n');
        if (timeZone is not null) _text.Append("timezone: ").Append(Scalar(timeZone)).Append('\n');
        if (Mapping(FlashingLamps.AspectsOf(draft).Select(Definition)) is { } aspects)
            Line($"aspects: {aspects}", "", [new Remark("aspects", "Assumed for flashing lamps. Check the rule book.", ForReview: true)]);
        List("", "sections", draft.Sections, section => [("tracks", Names(section.Tracks, null))]);
        List("", "sites", draft.Sites, site => Site(site, placeOf(site.Unit.Name)), (indent, site) =>
        {
            List(indent, "tracks", site.Tracks, Track);
            List(indent, "switches", site.Switches, Switch);
            List(indent, "devices", site.Devices, device => [("kind", device.Kind.Word()), ("safe", Scalar(device.Safe))]);
            List(indent, "signals", site.Signals, Signal, (inner, signal) => List(inner, "routes", signal.Routes, Route));
            if (site.Unknown.Count > 0) Comment(indent, $"Unknown, and so not judged: {string.Join(", ", site.Unknown)}");
        });
        foreach (var (unit, points) in draft.OtherUnits)
            Comment("", $"Unit {unit} has no known track, switch or signal. Unknown: {string.Join(", ", points)}");
    }

    public int ForReview { get; private set; }

    public override string ToString() => _text.ToString();

    private static (string, string) Definition(Aspect aspect) =>
        (aspect.Name, FormattableString.Invariant($"{{like: {aspect.Kind.Word()}, mph: {aspect.Mph}}}"));

    private static (string, string?)[] Site(DraftSite site, string? place) =>
    [
        ("kind", site.Kind.Word()),
        ("name", place is null ? null : Scalar(place)),
        ("unit", site.Unit.Name == site.Id ? null : Scalar(site.Unit.Name)),
        ("heartbeat", site.Heartbeat is { } period ? Duration(period) : null),
        ("seq_wraps", site.SeqWraps?.ToString(CultureInfo.InvariantCulture)),
    ];

    private static (string, string?)[] Track(DraftTrack track) =>
    [
        track.Occupied is Condition.Not not ? ("clear", Scalar(not.Operand)) : ("occupied", Scalar(track.Occupied)),
        ("neighbors", Names(track.Neighbors.Keys, track.Site)),
        ("entry", track.Entry ? "true" : null),
        ("shunt_time", track.ShuntTime > 0 ? Duration(track.ShuntTime) : null),
        ("clear_time", track.ClearTime > 0 ? Duration(track.ClearTime) : null),
    ];

    private static (string, string?)[] Switch(DraftSwitch points) =>
    [
        ("kind", points.Kind.Word()),
        ("normal", Scalar(points.Normal)),
        ("reverse", Scalar(points.Reverse)),
        ("unlocked", points.Unlocked is null ? null : Scalar(points.Unlocked)),
        ("track", points.Track is null ? null : Scalar(points.Track.NameFrom(points.Site))),
        ("exit", points.Exit?.Word()),
        Timer(points.Locking),
    ];

    private static (string, string?)[] Signal(DraftSignal signal) =>
    [
        ("aspects", Mapping(signal.Aspects.Select(entry => (entry.Aspect, Scalar(entry.When))))),
        ("intended", Mapping(signal.Intended.Select(entry => (entry.Aspect, Scalar(entry.When))))),
        ("approach", Names(signal.Approach is null ? [] : [signal.Approach], signal.Site)),
        Timer(signal.Locking),
        ("routes", signal.Routes.Count == 0 ? "[]" : null),
    ];

    private static (string, string?)[] Route(DraftRoute route) =>
    [
        ("tracks", Names(route.Tracks, route.Signal.Site)),
        ("switches", Mapping(route.Switches.Select(entry => (entry.Key.NameFrom(route.Signal.Site), entry.Value.Word())))),
        ("next", route.Next is null ? null : Scalar(route.Next.NameFrom(route.Signal.Site))),
        ("exit", route.Exit ? "true" : null),
        ("enters", route.Enters is var (section, direction) ? Mapping([(section.Id, direction)]) : null),
        ("devices", Names(route.Devices, route.Signal.Site)),
        ("conflicts", Names(route.Signal.Conflicts, route.Signal.Site)),
    ];

    private static (string, string?) Timer(Locking? locking) =>
        (locking is { Approach: true } ? "approach_locking" : "time_locking", locking is null ? null : Duration(locking.Time));

    private static string Duration(long time) => time % Times.Minute == 0 ? $"{time / Times.Minute}m" : $"{time / Times.Second}s";

    private static string? Names(IEnumerable<DraftElement> elements, DraftSite? from) =>
        string.Join(", ", elements.Select(element => Scalar(element.NameFrom(from)))) is [_, ..] names ? $"[{names}]" : null;

    private static string? Mapping(IEnumerable<(string Key, string Value)> entries) =>
        string.Join(", ", entries.Select(entry => $"{Scalar(entry.Key)}: {entry.Value}")) is [_, ..] text ? $"{{{text}}}" : null;

    /// <summary>In quotes, "POINT flashes" would be read as one name, unless it has parentheses.</summary>
    private static string Scalar(Condition condition) =>
        Spell(condition) is var text && condition is Condition.Test { Flashes: true } && Scalar(text) != text
            ? Scalar($"({text})")
            : Scalar(text);

    private static string Spell(Condition condition) => condition switch
    {
        Condition.Not not => $"not {Spell(not.Operand)}",
        Condition.All all => string.Join(" and ", all.Operands.Select(Spell)),
        Condition.Test { Flashes: true } test => $"{Spell(test with { Flashes = false })} flashes",
        _ => ((Condition.Test)condition).Point.Name is var name && PlainPoint().IsMatch(name) ? name
            : name.Contains('\'') ? $"\"{name}\""
            : $"'{name}'",
    };

    /// <summary>Quoted unless any YAML reader would take it for this very text.</summary>
    private static string Scalar(string text) =>
        PlainScalar().IsMatch(text) && !NotText().IsMatch(text) ? text : $"\"{string.Concat(text.Select(Escaped))}\"";

    private static string Escaped(char letter) => letter is '"' or '\\' ? $"\\{letter}"
        : letter == '\uFEFF' || TextFile.Printable($"{letter}")[0] != letter ? $"\\u{(int)letter:X4}"
        : $"{letter}";

    [GeneratedRegex(@"^(?!(and|or|not|is)\z)[\w.-]+\z", RegexOptions.IgnoreCase)]
    private static partial Regex PlainPoint();

    [GeneratedRegex(@"^[A-Za-z0-9]([A-Za-z0-9_./ -]*[A-Za-z0-9])?\z")]
    private static partial Regex PlainScalar();

    [GeneratedRegex(@"^([\d._-]+(e-?\d+)?|0[xob][\da-f_]+|true|false|yes|no|on|off|y|n|null)\z", RegexOptions.IgnoreCase)]
    private static partial Regex NotText();

    private void List<T>(
        string indent, string key, List<T> items, Func<T, (string Key, string? Value)[]> keys, Action<string, T>? more = null)
        where T : Drafted
    {
        if (items.Count > 0) _text.Append(indent).Append(key).Append(":\n");
        var inner = $"{indent}    ";
        foreach (var item in items)
        {
            var given = keys(item).Where(entry => entry.Value is not null).ToList();
            var remarks = item.Remarks.ToLookup(remark => given.Exists(entry => entry.Key == remark.Key) ? remark.Key : "id");
            Line($"{indent}  - id: {Scalar(item.Id)}", inner, remarks["id"]);
            foreach (var (name, value) in given) Line($"{inner}{name}: {value}", inner, remarks[name]);
            more?.Invoke(inner, item);
        }
    }

    private void Line(string line, string indent, IEnumerable<Remark> remarks)
    {
        ForReview += remarks.Count(remark => remark.ForReview);
        var comments = remarks.Select(remark => remark.ForReview ? $"REVIEW: {remark.Text}" : remark.Text).ToList();
        var fits = comments is [var first, ..] && line.Length + first.Length + 4 <= Width;
        _text.Append(line).Append(fits ? $"  # {TextFile.Printable(comments[0])}\n" : "\n");
        foreach (var comment in comments.Skip(fits ? 1 : 0)) Comment(indent, comment);
    }

    private void Comment(string indent, string text)
    {
        var line = $"{indent}#";
        foreach (var (index, word) in TextFile.Printable(text).Split(' ').Index())
        {
            if (index > 0 && line.Length + word.Length >= Width)
            {
                _text.Append(line).Append('\n');
                line = $"{indent}#  ";
            }

            line += $" {word}";
        }

        _text.Append(line).Append('\n');
    }
}
