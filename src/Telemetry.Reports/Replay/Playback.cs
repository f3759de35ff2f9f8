namespace Telemetry.Reports;

/// <param name="Step">The step of the playback that made it; 0 is the state that the playback begins in.</param>
/// <param name="Value">Null is unknown.</param>
internal sealed record Change(int Step, Moment Time, string? Value);

/// <summary>One event, or the moment from which a unit's points are unknown or known again.</summary>
/// <param name="Effect">What it did to tracks, switches and signals.</param>
/// <param name="Evidence">A finding cites it.</param>
internal sealed record Step(Moment Time, string Unit, string? Point, string? Value, long? Seq, string Effect, bool Evidence);

/// <summary>Plays a recording through a scene, and keeps each change of every point and element.</summary>
internal sealed class Playback
{
    private readonly Scene _scene;
    private readonly States _states;
    private readonly ILookup<Point, Element> _readers;
    private readonly Dictionary<Point, string> _values = [];
    private readonly HashSet<string> _silent = [];

    /// <param name="evidence">It is played too, as the store may no longer hold those events.</param>
    public Playback(Scene scene, Recording recording, IReadOnlyCollection<Evidence> evidence, long from, long through)
    {
        (_scene, _states, From, Through) = (scene, new States(ValueOf), from, through);
        _readers = scene.Elements.SelectMany(Scene.PointsOf, (element, point) => (element, point))
            .ToLookup(pair => pair.point, pair => pair.element);

        List<Evidence> stored = [.. recording.Before, .. recording.During];
        var cited = evidence.ToHashSet();
        IsAllStored = !evidence.Except(stored).Any(item => item.Time >= from && item.Time <= through);
        var events = stored.Concat(evidence.Except(stored)).Where(item => item.Time <= through && IsShown(item)).ToList();
        foreach (var point in events.Select(PointOf).Union(_readers.Select(readers => readers.Key))) Points[point] = [];
        foreach (var element in scene.Elements) Elements[element] = [];

        // A doubt begins after the last event that was heard, and ends before the next.
        var acts = events.Select(item => (item.Time, Order: 1, Act: (Func<Step>)(() => Hear(item, cited.Contains(item)))))
            .Concat(recording.Doubts.Select(doubt => (Time: doubt.Start, Order: 2, Act: (Func<Step>)(() => Doubt(doubt)))))
            .Concat(recording.Doubts.Where(doubt => doubt.Rule == Rule.RecorderSilent && doubt.End <= through)
                .Select(doubt => (Time: doubt.End!.Value, Order: 0, Act: (Func<Step>)(() => Restore(doubt)))))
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

    /// <summary>How things stood once everything of a time had happened.</summary>
    public States At(long time) => new(point => Points[point].FindLast(change => change.Time <= Math.Max(time, From))?.Value);

    private static Point PointOf(Evidence item) => new(item.Unit, item.Point);

    private bool IsShown(Evidence item) =>
        item.Unit == _scene.Unit || _readers.Contains(PointOf(item)) || _scene.Cited.Contains(PointOf(item));

    private string? ValueOf(Point point) => _silent.Contains(point.Unit) ? null : _values.GetValueOrDefault(point);

    private Step Hear(Evidence item, bool cited)
    {
        _values[PointOf(item)] = item.Value;
        return new Step(item.Time, item.Unit, item.Point, item.Value, item.Seq, "", cited);
    }

    private Step Doubt(Finding doubt)
    {
        var silent = doubt.Rule == Rule.RecorderSilent;
        if (silent) _silent.Add(doubt.Subject);
        foreach (var point in Points.Keys.Where(point => !silent && point.Unit == doubt.Subject)) _values.Remove(point);
        var why = silent ? "falls silent" : "loses events";
        return new Step(doubt.Start, doubt.Subject, null, null, null, $"The recorder {why}; its points are unknown", false);
    }

    private Step Restore(Finding silence)
    {
        _silent.Remove(silence.Subject);
        return new Step(silence.End!.Value, silence.Subject, null, null, null, "The recorder is heard again", false);
    }

    private void Take(Step step)
    {
        Steps.Add(step);
        var changed = Note(
            step.Time, step.Point is null ? Points.Keys.Where(point => point.Unit == step.Unit) : [new Point(step.Unit, step.Point)]);
        if (step.Point is null) return;
        var effects =
            changed.Select(element => $"{Scene.KindOf(element)} {_scene.NameOf(element)} {Elements[element][^1].Value ?? "unknown"}");
        Steps[^1] = step with { Effect = Prose.Sentence(string.Join("; ", effects)) };
    }

    /// <returns>The elements whose state has changed.</returns>
    private List<Element> Note(long time, IEnumerable<Point> points)
    {
        bool Changes(List<Change> changes, string? value)
        {
            if (changes is [.., var last] && last.Value == value) return false;
            changes.Add(new Change(Steps.Count, time, value));
            return true;
        }

        return
        [
            .. points.Where(point => Changes(Points[point], ValueOf(point))).ToList().SelectMany(point => _readers[point]).Distinct()
                .Where(element => Changes(Elements[element], _states.Of(element))),
        ];
    }
}
