using Telemetry.Detection.Findings;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.Sites;

/// <summary>site.power-off: the site's power is off, and that holds.</summary>
internal static class PowerOff
{
    public static void Watch(Plant plant, Site site)
    {
        if (site.PowerOff is not { } off) return;
        var summary = $"Site {site.Label} lost power. Until it returns, its dropped relays say nothing about trains or switches.";
        var bit = new Indication(off) { Site = site, Id = site.Id };
        Holds.LongerThan(
            site.Timing.Settle, plant, plant.Is(off), start => new Claim(Rule.PowerOff, site.Id, site.Id, start, summary).Citing(bit));
    }
}
