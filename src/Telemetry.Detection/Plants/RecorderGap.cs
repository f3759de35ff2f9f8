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
        var rise = heard.Seq - before;
        if (rise is 0 or 1 || heard.Seq == Event.NoSeq || before == Event.NoSeq) return;
        if (unit.Recorder.SeqWraps is { } wraps && ((rise % wraps) + wraps) % wraps is 0 or 1) return;
        Raise(plant, unit, heard);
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
