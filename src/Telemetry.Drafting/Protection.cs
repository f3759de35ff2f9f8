namespace Telemetry.Drafting;

/// <summary>Finds the routes that each bridge or detector protects: those near it that were never clear while it was unsafe.</summary>
internal static class Protection
{
    public static void Learn(Draft draft)
    {
        foreach (var device in draft.Sites.SelectMany(site => site.Devices))
        {
            var (site, tripped) = (device.Site, draft.Seen.WhenNot(device.Safe));

            // A bridge lies between its own home signals. A detector lies in a block, whose signals may be at either end.
            var near = device.Kind == DeviceKind.Bridge || site.Tracks.Count == 0
                ? site.Signals.SelectMany(signal => signal.Routes)
                : draft.Routes.Where(route => route.Tracks.Exists(track => track.Site == site));
            var guarded = near.Where(route => tripped.Meets(route.Cleared) <= tripped.Count / 10).ToList();
            device.Note("id",
                $"Known by its name. Unsafe {Draft.Often(tripped.Count)}, and found to protect {Words.Counted(guarded.Count, "route")}.",
                doubtful: tripped.Count < Draft.Enough || guarded.Count == 0);
            foreach (var route in guarded)
            {
                route.Devices.Add(device);
                var despite = tripped.Meets(route.Cleared);
                route.Note("devices",
                    $"{device.Id} was unsafe {Draft.Often(tripped.Count)}, {(despite == 0 ? "never" : Draft.Often(despite))} "
                    + "with this route clear.", doubtful: tripped.Count < Draft.Enough || despite > 0);
            }
        }
    }
}
