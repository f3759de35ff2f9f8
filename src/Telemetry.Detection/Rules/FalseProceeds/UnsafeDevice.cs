using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.FalseProceeds;

/// <summary>What the bridge and detector rules share: an aspect shown despite a device on the lined route that is not safe.</summary>
internal static class UnsafeDevice
{
    public static void Watch(Plant plant, Signal signal, Rule rule, DeviceKind kind, Fact aspect, string state)
    {
        IEnumerable<Device> On(Route route) => route.Devices.Where(device => device.Kind == kind);

        if (!signal.Routes.Exists(route => route.Devices.Count > 0)) return;
        var danger = plant.OnLinedRoute(signal, route => !plant.Circuit.All(On(route).Facts(device => plant.Is(device.Safe))));
        ShowsDespite.Watch(plant, signal, aspect, danger, (start, shown) =>
        {
            var (route, device) = signal.Routes.SelectMany(On, (route, device) => (route, device))
                .First(pair => plant.Lined(pair.route).IsTrue && plant.Is(pair.device.Safe).IsFalse);
            var summary = $"Signal {signal.Located()} showed {shown.Name} while {kind.Word()} {device.NameFrom(signal.Site)} {state}.";
            return new Claim(rule, signal, start, summary).Citing(route).Citing(device);
        });
    }
}
