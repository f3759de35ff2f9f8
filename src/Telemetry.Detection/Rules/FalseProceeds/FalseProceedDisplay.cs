using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.FalseProceeds;

/// <summary>false-proceed.display (236.23(f)): the aspect shown is better than the one intended, and it holds.</summary>
internal static class FalseProceedDisplay
{
    public static void Watch(Plant plant, Signal signal)
    {
        if (signal.Intended.Count == 0) return;

        // Shown is better than intended exactly when some aspect divides the two.
        var bars = signal.Intended.Select(entry => entry.Aspect).Append(Aspect.Stop).Distinct();
        var better = plant.Circuit.Any(bars.Facts(bar => plant.BetterThan(bar, signal.Aspects) & !plant.BetterThan(bar, signal.Intended)));
        Holds.LongerThan(signal.Site.Timing.Settle, plant, better, start => new Claim(Rule.FalseProceedDisplay, signal, start,
            $"Signal {signal.Located()} showed {plant.Showing(signal).Name} when {plant.Showing(signal.Intended).Name} was intended."));
    }
}
