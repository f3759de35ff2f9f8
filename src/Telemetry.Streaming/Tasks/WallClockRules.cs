using Telemetry.Detection.History;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Changelogs;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Tasks;

/// <summary>
/// The two findings that compare recorders with the wall clock, which the events alone cannot give: recorder.clock, and
/// recorder.silent for a unit that has not been heard since the territory was taken up.
/// </summary>
internal sealed class WallClockRules
{
    private readonly Territory _territory;
    private readonly NameTable _names;
    private readonly FindingChangelog _findings;
    private readonly WallTime _since;
    private readonly Dictionary<int, (Finding Finding, WallTime LastWrong)> _wrongClocks = [];
    private readonly List<(Recorder Recorder, int Unit, Finding? Finding)> _unheard = [];

    public WallClockRules(Territory territory, NameTable names, FindingChangelog changelog, IEnumerable<StoredFinding> stored, WallTime now)
    {
        (_territory, _names, _findings, _since) = (territory, names, changelog, now);
        var open = stored.Where(row => row.JudgedAt == StoredFinding.ByWallClock && row.Finding.IsOpen).Select(row => row.Finding).ToList();
        foreach (var recorder in territory.Recorders.Where(recorder => recorder.Heartbeat is not null && IsEnabled(Rule.RecorderSilent)))
        {
            var finding = open.Find(other => other.Rule == Rule.RecorderSilent && other.Subject == recorder.Unit);
            open.Remove(finding!);
            _unheard.Add((recorder, names.Intern(recorder.Unit), finding));
        }

        foreach (var finding in open)
        {
            var goesOn = finding.Rule == Rule.RecorderClock && IsEnabled(finding.Rule)
                && _wrongClocks.TryAdd(names.Intern(finding.Subject), (finding, now));
            if (!goesOn) Publish(Orphans.End(finding, territory, now.AsEventTime));
        }
    }

    public void Note(ReadOnlySpan<Event> events, WallTime now)
    {
        foreach (ref readonly var heard in events)
        {
            if (heard.Time > now.AsEventTime + Watermark.Tolerance) ClockIsWrong(heard, now);
            else if (_wrongClocks.Count > 0) ClockIsRight(heard.Unit, now);
        }
    }

    /// <param name="isTimed">Whether the territory's own rules are counting this unit's silence.</param>
    public void CheckSilence(RecorderLag lag, Func<Recorder, bool> isTimed, WallTime caughtUpAt, WallTime now)
    {
        for (var index = _unheard.Count - 1; index >= 0; index--)
        {
            var (recorder, unit, finding) = _unheard[index];
            var limit = 2 * recorder.Heartbeat!.Value;
            if (lag.NewestOf(unit) is not null)
            {
                var end = now.AsEventTime;
                if (finding is not null) Publish(finding with { End = end, Measured = Times.Seconds(end - finding.Start) });
                _unheard.RemoveAt(index);
            }
            else if (finding is null && caughtUpAt - _since > limit && !isTimed(recorder))
            {
                var summary = $"Recorder {recorder.Unit} has not been heard for more than {Times.Spoken(limit)}, since watching began.";
                _unheard[index] = (recorder, unit, Publish(Draft(Rule.RecorderSilent, recorder.Unit, _since.AsEventTime, limit, summary)));
            }
        }
    }

    private void ClockIsWrong(in Event heard, WallTime now)
    {
        if (!IsEnabled(Rule.RecorderClock)) return;
        var unit = _names[heard.Unit];
        var finding = _wrongClocks.TryGetValue(heard.Unit, out var known) ? known.Finding : Publish(
            Draft(Rule.RecorderClock, unit, now.AsEventTime, Watermark.Tolerance,
                $"Recorder {unit} sent an event dated {Times.Iso(heard.Time)}, in the future; it is stored, "
                + "but not judged before its time.") with
            {
                Measured = Times.Seconds(heard.Time - now.AsEventTime),
                Evidence = [Evidence.Of(heard, _names)],
            });
        _wrongClocks[heard.Unit] = (finding, now);
    }

    /// <summary>A clock that is wrong now and then stays one finding.</summary>
    private void ClockIsRight(int unit, WallTime now)
    {
        if (!_wrongClocks.TryGetValue(unit, out var known) || now - known.LastWrong < Times.Minute) return;
        Publish(known.Finding with { End = now.AsEventTime });
        _wrongClocks.Remove(unit);
    }

    private bool IsEnabled(Rule rule) => !_territory.Disabled.Contains(rule.Name);

    private Finding Draft(Rule rule, string unit, long start, long limit, string summary) => new()
    {
        Rule = rule,
        Territory = _territory.Name,
        Site = _territory.Recorders.Find(recorder => recorder.Unit == unit)?.Site ?? unit,
        Subject = unit,
        Start = start,
        Limit = Times.Seconds(limit),
        Measure = "s",
        Citation = new Citation(null),
        Summary = summary,
    };

    private Finding Publish(Finding finding)
    {
        _findings.Publish(new Judged<Finding>(finding, StoredFinding.ByWallClock));
        return finding;
    }
}
