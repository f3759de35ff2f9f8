using Telemetry.Detection.Findings;

namespace Telemetry.Detection.Plants;

/// <summary>
/// recorder.gap: a unit's seq neither repeats nor rises by one. Anything may have changed unseen, so all its points are
/// unknown from the event before, each until it is reported again.
/// </summary>
internal static class RecorderGap
{
    public static void Check(Plant plant, Unit unit, in Event heard)
    {
        if (unit.Clock.IsBehind) unit.Clock.Check(plant, unit, heard);
        var before = unit.LastCounted.Seq;

        // Nearly every event passes the first test, which spares it a call.
        if (heard.Seq - before is not (0 or 1) && unit.Recorder.SkipsBetween(before, heard.Seq)) Raise(plant, unit, heard);
    }

    private static void Raise(Plant plant, Unit unit, in Event heard)
    {
        var (before, name) = (unit.LastCounted, unit.Recorder.Unit);
        var summary = $"The counter of recorder {name} went from {before.Seq} to {heard.Seq}, so events are missing or out of turn, "
            + "and its points are unknown until it reports them again.";
        var evidence = new[] { plant.Points.Evidence(before), plant.Points.Evidence(heard) };
        plant.Ledger.Raise(
            new Claim(
                Rule.RecorderGap, unit.Recorder.Site, name, before.Time, summary)
            { End = heard.Time, Timed = true, Evidence = evidence },
            owner: null);
        unit.Clock.Skipped(plant, unit, heard);
        plant.Doubt(unit, before.Time, untilReported: true, $"Recorder {name} lost events after {Times.Iso(before.Time)}.");
    }
}
