using Telemetry.Storage;
using Telemetry.Storage.History;

namespace Telemetry.Reports.Replay;

/// <summary>A stretch of a site's history, ready to be drawn.</summary>
/// <param name="Findings">Those that it is about.</param>
/// <param name="Doubts">The gaps and silences that bear on it.</param>
/// <param name="CutShort">There were too many events, so it ends sooner than was asked.</param>
internal sealed record Replayed(
    Scene Scene, Playback Playback, IReadOnlyList<Finding> Findings, IReadOnlyList<Finding> Doubts, bool CutShort)
{
    public Zone Zone => new(Scene.Territory?.TimeZone);
}

internal sealed class Replayer(Store store)
{
    public const int MostEvents = 5000;
    public const long LongestSpan = Times.Day;

    /// <summary>Enough either side of some findings to see what led to them and what followed.</summary>
    public static (long From, long Through) SpanOf(IReadOnlyList<Finding> findings)
    {
        var from = findings.Min(finding => Measured(finding).From);
        var through = findings.Max(finding => Math.Max(finding.End ?? finding.Start + Times.Minute, LimitAt(finding) ?? 0));
        var margin = Math.Clamp((through - from) / 2, 10 * Times.Second, 10 * Times.Minute);
        from = Math.Max(0, from - margin);
        return (from, Math.Min(through + margin, from + LongestSpan));
    }

    /// <summary>The stretch that a finding is about. For a release, that is the time that ran before it.</summary>
    public static (long From, long? Through) Measured(Finding finding) => finding is { Measure: "s", Measured: { } seconds }
        && finding.End == finding.Start && finding.Rule.MeasuresTimeBefore
            ? (finding.Start - (long)Math.Round(seconds * Times.Second), finding.Start)
            : (finding.Start, finding.End);

    /// <summary>When the time allowed, or required, ran out. Null if its limit is not a time.</summary>
    public static long? LimitAt(Finding finding) =>
        finding is { Measure: "s", Limit: { } limit } ? Measured(finding).From + (long)(limit * Times.Second) : null;

    public async Task<Replayed> PlayAsync(
        Territory? territory, string site, IReadOnlyList<Finding> findings, long from, long through, CancellationToken cancel)
    {
        var scene = new Scene(territory, site, findings);
        var recording = await new StoredTraces(store).ReadAsync(
            scene.Units, Math.Max(0, from - Intervals.LeadIn(scene)), through, MostEvents + 1, cancel);
        var cutShort = recording.During.Count > MostEvents;
        if (cutShort) through = Math.Max(from + 1, recording.During[^1].Time - 1);
        recording.Doubts.RemoveAll(doubt => doubt.Start > through);
        var playback = new Playback(scene, recording, [.. findings.SelectMany(finding => finding.Evidence)], from, through);
        return new Replayed(scene, playback, findings, recording.Doubts, cutShort);
    }
}
