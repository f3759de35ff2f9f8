using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.FalseProceeds;

/// <summary>false-proceed.switch (236.202, .203, .205, .303): shows favorable despite having no route lined.</summary>
internal static class FalseProceedSwitch
{
    public static void Watch(Plant plant, Signal signal)
    {
        var switches = signal.Routes.SelectMany(route => route.Switches, (_, entry) => entry.Switch).Distinct().ToList();
        if (switches.Count == 0) return;
        var noRoute = !plant.Circuit.Any(signal.Routes.Facts(plant.Lined));
        ShowsDespite.Watch(plant, signal, plant.Favorable(signal), noRoute, (start, shown) =>
        {
            var summary =
                $"Signal {signal.Located()} showed {shown.Name} with no route lined over {Phrases.List("switch", switches, signal.Site)}.";
            var basis = signal.Site.Kind == SiteKind.AutomaticBlock ? "236.202" : "0303-02";
            return new Claim(Rule.FalseProceedSwitch, signal, start, summary) { Basis = basis }.Citing(switches);
        });
    }
}
