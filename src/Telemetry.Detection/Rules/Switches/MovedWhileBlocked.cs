using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Plants;
using Telemetry.Detection.Rules.Common;

namespace Telemetry.Detection.Rules.Switches;

/// <summary>switch.moved-while-blocked: a switch is thrown, and the dispatcher's block stood for settle before and after.</summary>
internal static class MovedWhileBlocked
{
    public static void Watch(Plant plant, Switch points)
    {
        if (points.Blocked is not { } condition) return;
        var (blocked, settle) = (plant.Is(condition), points.Site.Timing.Settle);
        var bit = new Indication(condition) { Site = points.Site, Id = points.Id };
        plant.Machine(points).Thrown += (leftAt, reached) =>
        {
            var liftedSince = blocked.Was == Truth.True && blocked.WasSince <= leftAt - settle && blocked.Since > leftAt + settle;
            if (!blocked.HasStoodSince(leftAt - settle) && !liftedSince) return;

            var summary = $"Switch {points.Located()} was thrown {reached.Word()} while the dispatcher had it blocked. "
                + "Whoever relies on that block is not protected.";
            var claim = new Claim(Rule.MovedWhileBlocked, points, leftAt, summary) { End = plant.Circuit.Now };
            plant.Ledger.Raise(claim.Citing(bit, through: leftAt), owner: null);
        };
    }
}
