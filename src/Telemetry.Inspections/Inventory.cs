using Telemetry.Model.Regulation;

namespace Telemetry.Inspections;

/// <summary>The tests that a railroad's territories show to be required, and which of them a record's words name.</summary>
internal sealed class Inventory
{
    private readonly ILookup<string, (Territory Territory, Site Site)> _places;

    public Inventory(Railroad railroad)
    {
        var sites = railroad.Territories.SelectMany(territory => territory.Sites, (territory, site) => (Territory: territory, Site: site));
        _places = sites.SelectMany(place => NamesOf(place.Territory, place.Site), (place, name) => (place, name))
            .ToLookup(entry => entry.name, entry => entry.place, StringComparer.OrdinalIgnoreCase);
        Required = [.. railroad.Territories.SelectMany(territory => territory.Elements.SelectMany(
            TestsOf, (element, test) => new Item(territory.Name, element.Site.Id, NameOf(element), test, element)))];
    }

    public IReadOnlyList<Item> Required { get; }

    /// <summary>What a record is about: equipment of a territory if it names just one piece, and else its own words.</summary>
    /// <param name="doubt">Set if it names a territory's site, but no one piece of equipment there.</param>
    public Item Find(string place, string equipment, RequiredTest test, out string? doubt)
    {
        doubt = null;
        if (test.IsOfLocomotive) return new Item(null, place, equipment, test, null);

        var sites = _places[place].ToList();
        var named = sites.SelectMany(
            at => at.Site.Elements.Where(element => Is(equipment, element.Id) || Is(equipment, NameOf(element))),
            (at, element) => new Item(at.Territory.Name, at.Site.Id, NameOf(element), test, element)).ToList();

        // A switch and a signal often share a number, and the test tells which is meant.
        if (named.Count > 1 && named.FindAll(item => TestsOf(item.Element!).Contains(test)) is [_, ..] tested) named = tested;
        doubt = named.Count > 1 ? $"could be {string.Join(" or ", named.Take(3).Select(Describe))}; write it so"
            : named.Count == 0 && sites.Count > 0 && Required.Any(item => item.Test == test && item.Element!.Site == sites[0].Site)
                ? "is not in the territory, so it counts for no equipment there"
            : null;
        return named is [var only] ? only
            : sites is [var (territory, site)] ? new Item(territory.Name, site.Id, equipment, test, null)
            : new Item(null, place, equipment, test, null);
    }

    /// <summary>A locomotive is the same one wherever it is tested. Equipment with no road number in it is known by its place.</summary>
    public static string LocomotiveOf(string place, string equipment) =>
        (equipment.Any(char.IsDigit) ? equipment : $"{place}\n{equipment}").ToUpperInvariant();

    private static string Describe(Item item) => $"'{item.Equipment}' at '{item.Territory}/{item.Place}'";

    private static bool Is(string given, string name) => given.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<string> NamesOf(Territory territory, Site site) =>
        new[] { site.Id, site.Label, $"{territory.Name}/{site.Id}" }.Distinct(StringComparer.OrdinalIgnoreCase);

    private static string NameOf(Element element) =>
        $"{element switch { Switch => "switch", Signal => "signal", Device device => device.Kind.Word(), _ => "track" }} {element.Id}";

    private static IEnumerable<RequiredTest> TestsOf(Element element) => element switch
    {
        Switch { Kind: SwitchKind.Power } points =>
            [RequiredTest.RouteLocking, RequiredTest.IndicationLocking, RequiredTest.SwitchObstruction, .. TimerTests(points.Locking)],
        Switch points => TimerTests(points.Locking),
        Signal signal =>
        [
            .. TimerTests(signal.Locking ?? signal.InLieuOfLock?.Locking),
            .. signal.Routes.Where(route => signal.Site.IsInterlocking && route.Enters.Count > 0).Take(1)
                .Select(_ => RequiredTest.TrafficLocking),
        ],
        Device { Kind: DeviceKind.Bridge } => [RequiredTest.BridgeLocking],
        _ => [],
    };

    private static RequiredTest[] TimerTests(Locking? locking) =>
        locking is null ? [] : [locking.Approach ? RequiredTest.ApproachLocking : RequiredTest.TimeLocking, RequiredTest.Timer];

    /// <summary>One test of one piece of equipment.</summary>
    internal sealed record Item(string? Territory, string Place, string Equipment, RequiredTest Test, Element? Element)
    {
        public (string?, string, string) Key =>
            (Territory, (Test.IsOfLocomotive ? LocomotiveOf(Place, Equipment) : $"{Place}\n{Equipment}").ToUpperInvariant(), Test.Name);
    }
}
