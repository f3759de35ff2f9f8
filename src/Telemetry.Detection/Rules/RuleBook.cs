using Telemetry.Detection.Onboard;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.FalseProceeds;
using Telemetry.Detection.Rules.Movements;
using Telemetry.Detection.Rules.Onboard;
using Telemetry.Detection.Rules.Recorders;
using Telemetry.Detection.Rules.RouteRelease;
using Telemetry.Detection.Rules.Signals;
using Telemetry.Detection.Rules.Sites;
using Telemetry.Detection.Rules.Switches;
using Telemetry.Detection.Rules.TrackCircuits;
using Telemetry.Detection.Trains;

namespace Telemetry.Detection.Rules;

/// <summary>Puts each rule on the elements that it concerns.</summary>
internal static class RuleBook
{
    public static void Wire(Plant plant)
    {
        var territory = plant.Territory;
        plant.FollowTrains();
        foreach (var unit in plant.Units.Values) RecorderSilent.Watch(plant, unit);
        plant.Trains.Rules = new TrainRules(plant);
        foreach (var track in territory.Tracks) CutSection.Watch(plant, track);

        foreach (var signal in territory.Signals)
        {
            FalseProceedOccupied.Watch(plant, signal);
            FalseProceedSwitch.Watch(plant, signal);
            FalseProceedSequence.Watch(plant, signal);
            FalseProceedDisplay.Watch(plant, signal);
            FalseProceedBridge.Watch(plant, signal);
            FalseProceedDetector.Watch(plant, signal);
            FalseProceedCrossing.Watch(plant, signal);
            TimeLocking.Watch(plant, signal);
            InLieuOfLock.Watch(plant, signal);
            PassedAtStop.Watch(plant, signal);
            SignalDark.Watch(plant, signal);
            SignalBobbing.Watch(plant, signal);
            DroppedEarly.Watch(plant, signal);
            ClockDrift.Watch(plant, signal);
        }

        FalseProceedConflict.WatchAll(plant);
        foreach (var section in territory.Sections) FalseProceedTraffic.Watch(plant, section);
        foreach (var site in territory.Sites)
        {
            RouteChanged.Watch(plant, site);
            PowerOff.Watch(plant, site);
        }

        List<RouteLocking> lockings = [];
        foreach (var points in territory.Switches)
        {
            ReleaseUnderSignal.Watch(plant, points);
            OutOfPosition.Watch(plant, points);
            RunThrough.Watch(plant, points);
            NoStroke.Watch(plant, points);
            MovedWhileBlocked.Watch(plant, points);
            if (points.Kind == SwitchKind.Power) lockings.Add(new RouteLocking(plant, points));
        }

        foreach (var locking in lockings)
        {
            ReleaseOccupied.Watch(plant, locking);
            ReleaseEarly.Watch(plant, locking);
            ReleaseSlow.Watch(plant, locking, lockings);
        }
    }

    public static void Wire(Apparatus apparatus, Passing passing)
    {
        FalseProceedCab.Watch(apparatus, passing);
        CabDelayTime.Watch(apparatus);
        CabOverspeed.Watch(apparatus);
        CabBrakeRelease.Watch(apparatus);
        CabAudible.Watch(apparatus);
        CabAcknowledgeTime.Watch(apparatus);
        CabCutOutSpeed.Watch(apparatus);
        CabSupplyVoltage.Watch(apparatus);
        CabLowerSpeed.Watch(apparatus, passing);
        CabMissedSignal.Watch(apparatus, passing);
        RecorderUnreadable.Watch(apparatus);
    }
}
