using Telemetry.Detection.Plants;

namespace Telemetry.Detection.Rules.FalseProceeds;

/// <summary>false-proceed.detector (236.601): shows favorable despite a tripped slide fence or like detector on its lined route.</summary>
internal static class FalseProceedDetector
{
    public static void Watch(Plant plant, Signal signal) => UnsafeDevice.Watch(
        plant, signal, Rule.FalseProceedDetector, DeviceKind.Detector, plant.Favorable(signal), "was tripped");
}
