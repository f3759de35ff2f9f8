namespace Telemetry.Model.Territories;

/// <summary>A way in which an element or a whole site is being worked, with the words that scenarios and replays use for it.</summary>
/// <param name="Element">Null for the site's power.</param>
internal sealed record Mode(Site Site, Element? Element, Condition When, string WhenTrue, string WhenFalse)
{
    public static IEnumerable<Mode> At(Site site) => site.Elements.SelectMany(Of).Prepend(PowerOf(site)).OfType<Mode>();

    public static Mode? PowerOf(Site site) => site.PowerOff is { } off ? new Mode(site, null, off, "off", "on") : null;

    public static IEnumerable<Mode> Of(Element element)
    {
        if (((element as Track)?.Blocked ?? (element as Switch)?.Blocked) is { } blocked)
            yield return new(element.Site, element, blocked, "blocked", "unblocked");
        if (element is Switch { Hand: { } hand }) yield return new(element.Site, element, hand, "hand", "motor");
        if (element is Signal { Fleeted: { } fleeted }) yield return new(element.Site, element, fleeted, "fleeted", "unfleeted");
    }
}
