using Telemetry.Detection.Rules.Common;
using Telemetry.Model.Regulation;

namespace Telemetry.Detection.Plans;

/// <summary>Lengths that must not be too short, or too long (236.24, .54, .55, .563, .601). Each needs its figures in the file.</summary>
internal static class LengthChecks
{
    private const double DeadSectionFeet = 35;
    private const double FeetASecondPerMph = 5280.0 / 3600;

    public static IEnumerable<PlanWarning> Run(Plan plan) =>
        plan.Territory.Tracks.Where(track => !track.SpecialCircuit).SelectMany(track => TrackCircuit(plan.Territory, track))
            .Concat(plan.Territory.Routes.Where(route => Plan.CanBeFavorable(route.Signal)).SelectMany(route => Spacing(plan, route)));

    private static IEnumerable<PlanWarning> TrackCircuit(Territory territory, Track track)
    {
        if (track.Feet < territory.InnerWheelbaseFeet)
        {
            yield return PlanCheck.TrackCircuit.Warn("236.54", track, $"Track {track.Located()} is {Feet(track.Feet)} long, "
                + $"so a car with an inner wheelbase of {Feet(territory.InnerWheelbaseFeet)} could straddle it.");
        }

        var longest = Math.Min(DeadSectionFeet, territory.OuterWheelbaseFeet ?? DeadSectionFeet);
        if (track.DeadSectionFeet > longest)
        {
            yield return PlanCheck.TrackCircuit.Warn("236.55", track,
                $"Track {track.Located()} has a dead section of {Feet(track.DeadSectionFeet)}, over {Feet(longest)}.");
        }
    }

    private static IEnumerable<PlanWarning> Spacing(Plan plan, Route route)
    {
        if ((route.StoppingFeet ?? plan.Territory.StoppingFeet) is not { } stopping) yield break;
        var signal = route.Signal;
        foreach (var device in route.Devices.Where(device => device.Kind == DeviceKind.Detector && device.FeetFromSignal < stopping))
        {
            yield return PlanCheck.Spacing.Warn("0601-01", device,
                $"Detector {device.Located()} is {Feet(device.FeetFromSignal)} from its signal; a train needs {Feet(stopping)} to stop.");
        }

        if (route.Next is not { } next) yield break;
        var block = route.Tracks.TakeWhile(track => !next.Routes.Exists(onward => onward.Tracks[0] == track)).ToList();
        if (block.Count == 0 || block.Exists(track => track.Feet is null)) yield break;

        var length = block.Sum(track => track.Feet);
        var delay = plan.Territory.Fleet.Where(fleet => fleet.System != OnboardSystem.CabSignal).Max(fleet => (long?)fleet.DelayTime) ?? 0;
        var run = Math.Round(Times.Seconds(delay) * FeetASecondPerMph * (block.Max(track => plan.MphOver(track, [route])) ?? 0));
        var spacing = $"Signal {signal.Located()} is {Feet(length)} from signal {next.NameFrom(signal.Site)}, and a train needs";
        if (length < stopping)
        {
            yield return PlanCheck.Spacing.Warn("236.24", signal, $"{spacing} {Feet(stopping)} to stop.");
        }
        else if (length < stopping + run)
        {
            yield return PlanCheck.Spacing.Warn("0563-02", signal,
                $"{spacing} {Feet(stopping + run)} to stop once the delay time of {Times.Spoken(delay)} is counted.");
        }
    }

    private static string Feet(double? feet) => $"{feet?.Spoken()} ft";
}
