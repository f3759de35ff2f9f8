using Telemetry.Reports.Replay;

namespace Telemetry.Reports.Incidents;

/// <summary>Tells an incident from its evidence. It says what was recorded, and never why.</summary>
/// <param name="findings">The incident's, in order of start.</param>
internal sealed class Narrator(Replayed replay, IReadOnlyList<Finding> findings, IReadOnlyList<Finding> related)
{
    private const int MostFindings = 6;
    private const int MostChanges = 12;

    private readonly Scene _scene = replay.Scene;

    public IEnumerable<string> Narrative()
    {
        var first = findings[0];
        var where = _scene.Site is { } site ? $"at {site.Label}{(site.Milepost is { } post ? $", milepost {Prose.Number(post)}" : "")}"
            : first.Rule.IsOnboard ? $"on locomotive {first.Site}"
            : $"at {first.Site}";
        yield return $"On {replay.Zone.Format(first.Start, "dddd, MMMM d, yyyy 'at' HH:mm:ss x")}, the recorders showed a failure {where}, "
            + $"in the {first.Territory} territory. {first.Summary}{Ending(first)}";
        if (findings.Count > 1) yield return Tell("The same incident holds", [.. findings.Skip(1)]);
        if (related.Count > 0) yield return Tell("Close by, the recorders also showed", related);
        if (_scene.Involved.Count > 0) yield return Course();
    }

    /// <summary>Track circuits show that a train was there, but not which.</summary>
    public IEnumerable<string> Trains(IEnumerable<Evidence> passings)
    {
        List<string> named =
        [
            .. findings.Where(finding => finding.Rule.IsOnboard).Select(finding => $"Locomotive {finding.Subject}").Distinct(),
            .. passings.Where(passing => !findings.Any(finding => finding.Subject == passing.Unit)).DistinctBy(passing => passing.Unit)
                .Select(passing => $"Locomotive {passing.Unit}, which passed signal {passing.Value} at {Clock(passing.Time)}"),
        ];
        var near = _scene.Subjects.SelectMany(element => FindingCorrelation.TracksOf(element, _scene.Territory))
            .Concat(_scene.Subjects.OfType<Signal>().SelectMany(signal => signal.Approach)).ToList();
        var occupied = near.Union(near.SelectMany(track => track.Neighbors)).Where(replay.Playback.Elements.ContainsKey)
            .Where(track => replay.Playback.Elements[track].Exists(change => change.Value == "occupied")).Select(_scene.NameOf).ToList();
        return named.Count > 0 || occupied.Count == 0
            ? named
            : [$"Not identified. {(occupied.Count == 1 ? "Track" : "Tracks")} {Prose.List(occupied)} showed occupied around this time."];
    }

    /// <param name="clocks">Findings about the clocks of the recorders in the evidence.</param>
    /// <param name="stored">Whether the store still holds every event that the findings cite.</param>
    public IEnumerable<string> Doubts(IEnumerable<Finding> clocks, bool stored)
    {
        var evidence = findings.SelectMany(finding => finding.Evidence).ToList();
        var units = evidence.Select(item => item.Unit).Distinct().ToList();
        var nearby = replay.Doubts.Where(doubt => units.Contains(doubt.Subject) && !(doubt.End < replay.Playback.From)).Concat(clocks);
        foreach (var doubt in nearby.OrderBy(doubt => doubt.Start).Take(MostFindings))
            yield return $"From {replay.Zone.Format(doubt.Start, "MMMM d, HH:mm:ss")}: {doubt.Summary}";
        if (_scene.Involved.Where(element => replay.Playback.At(findings[0].Start).Of(element) is null).Select(Name)
            .ToList() is [_, ..] unknown)
        {
            yield return $"The state of {Prose.List(unknown)} was not known at the time.";
        }

        if (units.Count > 1)
        {
            var settle = (_scene.Site?.Timing ?? _scene.Territory?.Timing ?? new Timing()).Settle;
            yield return $"The evidence comes from {Prose.List(units)}, each with its own clock. "
                + $"They are taken to agree within {Times.Spoken(settle)}.";
        }

        if (evidence.Where(item => item.Seq is null).Select(item => item.Unit).Distinct().ToList() is [_, ..] uncounted)
            yield return $"The events of {Prose.List(uncounted)} are not numbered, so a lost one would not show.";
        if (findings.Any(finding => finding.IsOpen)) yield return "No end to the failure is in the data.";
        if (replay.CutShort)
            yield return $"There were too many events to list. The diagram and the table stop at {Clock(replay.Playback.Through)}.";
        if (!stored) yield return "The store no longer holds all of the events, so some are known only from the findings' own evidence.";
    }

    private static string Ending(Finding finding) =>
        finding.End > finding.Start && finding.Rule.Reportable ? $" That lasted {Prose.Duration(finding.End.Value - finding.Start)}." : "";

    private string Clock(long time) => replay.Zone.Format(time, "HH:mm:ss.fff");

    private string Name(Element element) => $"{Scene.KindOf(element)} {_scene.NameOf(element)}";

    /// <summary>Repeats are counted, not told again.</summary>
    private string Tell(string opening, IReadOnlyList<Finding> some)
    {
        var kinds = FindingCorrelation.Repeats(some).ToList();
        var told = kinds.Take(MostFindings).Select(alike => $"At {Clock(alike[0].Start)}: {alike[0].Summary}{Ending(alike[0])}"
            + (alike.Count > 1
                ? $" The same happened {Words.Counted(alike.Count - 1, "more time")}, last at {Clock(alike[^1].Start)}."
                : ""));
        return $"{opening} {Words.Counted(some.Count, "other finding")}. {string.Join(' ', told)}"
            + (kinds.Count > MostFindings ? " The rest are listed below." : "");
    }

    /// <summary>How the elements in the evidence stood just before, and then each change in them.</summary>
    private string Course()
    {
        var played = replay.Playback;
        var from = Math.Max(played.From, Replayer.Measured(findings[0]).From - (10 * Times.Second));
        var changes = _scene.Involved.SelectMany(element => played.Elements[element], (element, change) => (element, change))
            .Where(pair => pair.change.Time > from)
            .GroupBy(pair => (pair.element, pair.change.Time), (_, alike) => alike.Last()).OrderBy(pair => pair.change.Step).ToList();
        string Was(Element element, string? state) => state is null ? $"{Name(element)} was unknown" : $"{Name(element)} showed {state}";
        var stood = string.Join("; ", _scene.Involved.Select(element => Was(element, played.At(from).Of(element))));
        return $"At {Clock(from)}, {stood}. "
            + string.Join(
                ' ', changes.Take(MostChanges).Select(pair => $"At {Clock(pair.change.Time)}, {Was(pair.element, pair.change.Value)}."))
            + (changes.Count > MostChanges
                ? $" The event table has the other {Words.Counted(changes.Count - MostChanges, "change")}."
                : "");
    }
}
