namespace Telemetry.Model.Territories;

/// <summary>Finds when a point flashed, from its whole history. The rules must wait for the first cycle; here it counts too.</summary>
internal static class FlashingRuns
{
    /// <param name="changes">Each time that the point took another value, or became unknown.</param>
    public static List<(long From, long Through)> Of(IReadOnlyList<(long Time, bool Known)> changes)
    {
        List<(long From, long Through)> runs = [];
        var flashing = new Flashing();
        for (var index = 1; index < changes.Count; index++)
        {
            if (!changes[index].Known || !changes[index - 1].Known)
            {
                flashing = new Flashing();
                continue;
            }

            flashing.Changed(changes[index].Time);
            if (flashing.Until == Times.Never) continue;
            var cycleBegan = changes[index - 2].Time;
            if (runs is [.., var last] && cycleBegan <= last.Through) runs[^1] = (last.From, flashing.Until);
            else runs.Add((cycleBegan, flashing.Until));
        }

        return runs;
    }
}
