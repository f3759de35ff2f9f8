using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Rules.FalseProceeds;

/// <summary>false-proceed.bridge (236.312): shows proceed, even restricting, despite an unsafe bridge on its lined route.</summary>
internal static class FalseProceedBridge
{
    public static void Watch(Plant plant, Signal signal) => UnsafeDevice.Watch(
        plant, signal, Rule.FalseProceedBridge, DeviceKind.Bridge, plant.Proceed(signal), "was not locked and aligned");
}
