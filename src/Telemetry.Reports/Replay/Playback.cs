using Telemetry.Model.Serialization;
using Telemetry.Storage.History;

namespace Telemetry.Reports.Replay;

/// <param name="Step">The step of the playback that made it; 0 is the state that the playback begins in.</param>
/// <param name="Value">Null is unknown.</param>
internal sealed record Change(int Step, Moment Time, string? Value);

/// <summary>One event, or a moment at which what is known of a unit changes without one.</summary>
/// <param name="Effect">What it did to tracks, switches and signals.</param>
/// <param name="Evidence">A finding cites it.</param>
internal sealed record Step(Moment Time, string Unit, string? Point, string? Value, long? Seq, string Effect, bool Evidence);

/// <summary>Plays a recording through a scene, and keeps each change of every point and element.</summary>
internal sealed class Playback
{
    private readonly Scene _scene;
    private readonly Intervals _intervals;
    private readonly HashSet<Point> _read;
    private readonly Dictionary<Point, string> _values = [];
    private readonly HashSet<string> _silent = [];

    /// <param name="evidence">It is played too, as the store may no longer hold those events.</param>
    public Playback(Scene scene, Recording recording, IReadOnlyCollection<Evidence> evidence, long from, long through)
        : this(scene, recording, evidence, from, through, Intervals.LeadIn(scene) is > 0 and var leadIn
            ? new Intervals(scene, new Playback(scene, recording, evidence, from - leadIn, through, Intervals.None).Points)
            : Intervals.None)
    {
    }

    private Playback(Scene scene, Recording recording, IReadOnlyCollection<Evidence> evidence, long from, long through, Intervals intervals)
    {
        (_scene, _intervals, _read, From, Through) = (scene, intervals, [.. scene.Points], from, through);

        List<Evidence> stored = [.. recording.Before, .. recording.During];
        var cited = evidence.ToHashSet();
        IsAllStored = !evidence.Except(stored).Any(item => item.Time >= from && item.Time <= through);
        var events = stored.Concat(evidence.Except(stored)).Where(item => item.Time <= through && IsShown(item)).ToList();
        foreach (var point in events.Select(PointOf).Union(scene.Points)) Points[point] = [];
        foreach (var element in scene.Elements) Elements[element] = [];
        foreach (var mode in scene.Modes) Modes[mode] = [];

        // A doubt begins after the last event that was heard, and ends before the next.
        var acts = events.Select(item => (item.Time, Order: 1, Act: (Func<Step>)(() => Hear(item, cited.Contains(item)))))
            .Concat(recording.Doubts.Select(doubt => (Time: doubt.Start, Order: 2, Act: (Func<Step>)(() => Doubt(doubt)))))
            .Concat(recording.Doubts.Where(doubt => doubt.Rule.Flaw == RecordFlaw.Silence && doubt.End <= through)
                .Select(doubt => (Time: doubt.End!.Value, Order: 0, Act: (Func<Step>)(() => Restore(doubt)))))
            .Concat(intervals.Turns.Where(turn => turn.Time <= through)
                .Select(turn => (turn.Time, Order: 0, Act: (Func<Step>)(() => Tell(turn.Time, turn.Unit, turn.What)))))
            .OrderBy(act => (act.Time, act.Order)).ToLookup(act => act.Time < from, act => act.Act);
        foreach (var act in acts[true]) act();
        Note(from, Points.Keys);
        foreach (var act in acts[false]) Take(act());
    }

    public long From { get; }

    public long Through { get; }

    /// <summary>The store still holds all of the evidence that falls within it.</summary>
    public bool IsAllStored { get; }

    public List<Step> Steps { get; } = [];

    public Dictionary<Point, List<Change>> Points { get; } = [];

    public Dictionary<Element, List<Change>> Elements { get; } = [];

    public Dictionary<Mode, List<Change>> Modes { get; } = [];

    /// <summary>How things stood once everything of a time had happened.</summary>
    public States At(long time) =>
        new(point => Points[point].FindLast(change => change.Time <= Math.Max(time, From))?.Value, _intervals, Math.Max(time, From));

    private static Step Tell(long time, string unit, string what) => new(time, unit, null, null, null, what, false);

    private static Point PointOf(Evidence item) => new(item.Unit, item.Point);

    private bool IsShown(Evidence item) =>
        item.Unit == _scene.Unit || _read.Contains(PointOf(item)) || _scene.Cited.Contains(PointOf(item));

    private string? ValueOf(Point point) => _silent.Contains(point.Unit) ? null : _values.GetValueOrDefault(point);

    private Step Hear(Evidence item, bool cited)
    {
        _values[PointOf(item)] = item.Value;
        return new Step(item.Time, item.Unit, item.Point, item.Value, item.Seq, "", cited);
    }

    private Step Doubt(Finding doubt)
    {
        var silent = doubt.Rule.Flaw == RecordFlaw.Silence;
        if (silent) _silent.Add(doubt.Subject);
        foreach (var point in Points.Keys.Where(point => !silent && point.Unit == doubt.Subject)) _values.Remove(point);
        var why = silent ? "falls silent" : "loses events";
        return Tell(doubt.Start, doubt.Subject, $"The recorder {why}; its points are unknown");
    }

    private Step Restore(Finding silence)
    {
        _silent.Remove(silence.Subject);
        return Tell(silence.End!.Value, silence.Subject, "The recorder is heard again");
    }

    private void Take(Step step)
    {
        Steps.Add(step);
        var effects = Note(
            step.Time, step.Point is null ? Points.Keys.Where(point => point.Unit == step.Unit) : [new Point(step.Unit, step.Point)]);
        if (step.Point is null) return;
        Steps[^1] = step with { Effect = Prose.Sentence(string.Join("; ", effects)) };
    }

    /// <returns>A phrase for each element and mode whose state has changed.</returns>
    private List<string> Note(long time, IEnumerable<Point> points)
    {
        bool Changes(List<Change> changes, string? value)
        {
            if (changes is [.., var last] && last.Value == value) return false;
            changes.Add(new Change(Steps.Count, time, value));
            return true;
        }

        foreach (var point in points) Changes(Points[point], ValueOf(point));
        var states = new States(ValueOf, _intervals, time);
        return
        [
            .. _scene.Elements.Where(element => Changes(Elements[element], states.Of(element)))
                .Select(element => $"{Scene.KindOf(element)} {_scene.NameOf(element)} {Elements[element][^1].Value ?? "unknown"}"),
            .. _scene.Modes.Where(mode => Changes(Modes[mode], states.Of(mode)))
                .Select(mode => $"{_scene.NameOf(mode)} {Modes[mode][^1].Value ?? "unknown"}"),
        ];
    }
}
