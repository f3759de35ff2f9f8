using Telemetry.Formats.YamlReading;

namespace Telemetry.Formats.Territories;

/// <summary>The elements of one kind in a territory, for finding them by ID or SITE/ID.</summary>
internal sealed class Register<T>(string noun, IReadOnlyDictionary<string, Site> sites) where T : Element
{
    private readonly Dictionary<Name, Entry> _elements = [];

    public T Add(T element, Fields source)
    {
        var key = new Name(element.Site, element.Id);
        if (element.Id.Length > 0 && !_elements.TryAdd(key, new Entry(element, source.Whole.Line)))
            source.Whole.Fail($"Site {element.Site.Id} already has a {noun} '{element.Id}', on line {_elements[key].Line}.", "Rename one.");
        return element;
    }

    /// <param name="from">The site that a bare id belongs to. With none, a bare id must be the only one of its name.</param>
    public T? Find(Field reference, Site? from)
    {
        if (reference.Text() is not { } text) return null;
        var (site, parts) = (from, text.Split('/', 2));
        if (parts is [var siteId, _] && !sites.TryGetValue(siteId, out site) && (site = OnlySiteLike(siteId)) is null)
        {
            reference.Fail($"There is no site {TextFile.Quote(siteId)}.", Problems.Choose(siteId, sites.Keys));
            return null;
        }

        var id = parts[^1];
        if (site is not null && _elements.TryGetValue(new Name(site, id), out var found)) return found.Element;

        var all = _elements.Values.Select(entry => entry.Element).ToList();
        if (site is not null && all.FindAll(element => element.Site == site && Same(element.Id, id)) is [var alike]) return alike;
        var namesakes = all.FindAll(element => element.Id == id);
        if (site is null && namesakes.Count == 1) return namesakes[0];
        reference.Fail(
            site is null ? $"{TextFile.Quote(id)} does not name one {noun}." : $"Site {site.Id} has no {noun} {TextFile.Quote(id)}.",
            namesakes.Count > 0
                ? $"Name its site too, as in {namesakes[0].Site.Id}/{id}."
                : Problems.Choose(
                    id, all.Where(element => element.Site == site).Select(element => element.Id), $"Define that {noun} first."));
        return null;
    }

    public List<T> FindAll(IEnumerable<Field> references, Site? from)
    {
        List<T> found = [];
        foreach (var reference in references)
        {
            if (Find(reference, from) is not { } element) continue;
            if (found.Contains(element)) reference.Fail($"The {noun} '{element.Id}' is listed twice.", "Remove one.");
            else found.Add(element);
        }

        return found;
    }

    private static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private Site? OnlySiteLike(string id) => sites.Values.Where(site => Same(site.Id, id)).ToList() is [var only] ? only : null;

    private sealed record Name(Site Site, string Id);

    private sealed record Entry(T Element, int Line);
}
