using Telemetry.Detection.Plans;

namespace Telemetry.Cli.Output;

internal static class PlanOutput
{
    /// <summary>They are warnings only: a sound file may describe a plant that is in breach, or leave out what would clear it.</summary>
    public static void Warn(Territory territory)
    {
        foreach (var warning in Plan.Check(territory)) Messages.Warn($"{territory.Name}: {warning}");
        List<string> edge = [.. Plan.Unchecked(territory).Select(signal => $"{signal.Site.Id}/{signal.Id}")];
        if (edge.Count == 0) return;
        Messages.Say($"note: {territory.Name}: the file shows no approach signal (49 CFR 236.310) for {Words.Some(edge)}; "
            + "it may lie beyond the territory.");
    }
}
