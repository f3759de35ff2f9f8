namespace Telemetry.Detection;

/// <summary>Puts each rule on the elements that it concerns.</summary>
internal static class RuleBook
{
    public static void Wire(Plant plant)
    {
        var territory = plant.Territory;
        foreach (var unit in plant.Units.Values) RecorderSilent.Watch(plant, unit);
        foreach (var occupancy in Occupancy.WatchAll(plant)) TrainLost.Watch(plant, occupancy);

        foreach (var signal in territory.Signals)
        {
            FalseProceedOccupied.Watch(plant, signal);
            FalseProceedSwitch.Watch(plant, signal);
            FalseProceedSequence.Watch(plant, signal);
            FalseProceedDisplay.Watch(plant, signal);
            FalseProceedBridge.Watch(plant, signal);
            FalseProceedDetector.Watch(plant, signal);
            TimeLocking.Watch(plant, signal);
            PassedAtStop.Watch(plant, signal);
        }

        FalseProceedConflict.WatchAll(plant);
        foreach (var section in territory.Sections) FalseProceedTraffic.Watch(plant, section);
        foreach (var site in territory.Sites) RouteChanged.Watch(plant, site);

        foreach (var points in territory.Switches)
        {
            ReleaseUnderSignal.Watch(plant, points);
            if (points.Kind != SwitchKind.Power) continue;
            var locking = new RouteLocking(plant, points);
            ReleaseOccupied.Watch(plant, locking);
            ReleaseEarly.Watch(plant, locking);
        }
    }
}
