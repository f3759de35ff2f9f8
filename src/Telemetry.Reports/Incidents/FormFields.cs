using Telemetry.Reports.Replay;

namespace Telemetry.Reports.Incidents;

/// <summary>Reads off a replay what the form asks for: the system, the device and the aspects.</summary>
/// <param name="findings">The incident's, in order of start.</param>
internal sealed class FormFields(Replayed replay, IReadOnlyList<Finding> findings)
{
    private readonly Territory? _territory = replay.Scene.Territory;

    /// <summary>For a locomotive, the site of the signal that its evidence names, if it names one.</summary>
    public Site? Site => replay.Scene.Site ?? replay.Scene.Involved.Select(element => element.Site).FirstOrDefault();

    public string? System => _territory?.FleetOf(findings[0].Subject)?.System switch
    {
        _ when replay.Scene.Site is { } site => SystemAt(site),
        OnboardSystem.CabSignal => "Automatic cab signal",
        OnboardSystem.TrainControl => "Automatic train control",
        OnboardSystem.TrainStop => "Automatic train stop",
        _ => null,
    };

    public string Device => Prose.Sentence(Prose.List(findings.Select(DeviceOf).Distinct()));

    public static string SystemAt(Site site) => site.Kind switch
    {
        SiteKind.Interlocking => "Interlocking",
        SiteKind.AutomaticInterlocking => "Automatic interlocking",
        SiteKind.ControlledPoint => "Traffic control system",
        _ => "Automatic block signal system",
    };

    /// <summary>Of the first finding that is about one.</summary>
    public (string? Shown, string? Intended) Aspects()
    {
        if (findings.FirstOrDefault(finding => finding.Rule.IsOfAspect) is not { } finding) return default;
        var intended = finding.Rule.Facts!.Intended;
        if (intended == IntendedAspect.Wayside) return CabAspects(finding);
        if (FindingCorrelation.SubjectOf(finding, _territory) is not Signal signal) return default;

        var shown = During(replay.Playback.Elements[signal], finding).Where(aspect => aspect != Aspect.Stop.Name);
        var settled = Math.Min(finding.Start + signal.Site.Timing.Settle, Math.Max(finding.Start, (finding.End ?? long.MaxValue) - 1));
        var restricts = signal.Aspects.Any(entry => entry.Aspect.Kind == AspectKind.Restricting);
        return (Join(shown), intended switch
        {
            IntendedAspect.CalledFor => replay.Playback.At(settled).Showing(signal.Intended),
            IntendedAspect.Approach => "approach, at best",
            IntendedAspect.Restricting when restricts => "stop, or restricting at best",
            _ => Aspect.Stop.Name,
        });
    }

    private static IEnumerable<string> During(List<Change> changes, Finding finding) => changes
        .Skip(changes.FindLastIndex(change => change.Time <= finding.Start))
        .TakeWhile((change, index) => index == 0 || !(change.Time >= finding.End)).Select(change => change.Value).OfType<string>()
        .Distinct();

    private static string? Join(IEnumerable<string> aspects) => string.Join(", then ", aspects) is { Length: > 0 } text ? text : null;

    /// <summary>The cab should have come down to the best that the signal just passed was showing, or to restricting.</summary>
    private (string?, string?) CabAspects(Finding finding)
    {
        var cab = _territory?.FleetOf(finding.Subject)?.Points.GetValueOrDefault("cab");
        var shown = replay.Playback.Points.GetValueOrDefault(new Point(finding.Subject, cab ?? ""));
        var signal = replay.Scene.Involved.OfType<Signal>().FirstOrDefault();
        var before = finding with { Start = finding.Start - (signal?.Site.Timing.Settle ?? 0), End = finding.Start + 1 };
        var best = signal is null
            ? null
            : During(replay.Playback.Elements[signal], before).Append("restricting").Select(name => _territory!.Aspects[name])
                .Aggregate((one, other) => other.IsBetterThan(one) == true ? other : one);
        return (shown is null ? null : Join(During(shown, finding)), best?.Name);
    }

    private string DeviceOf(Finding finding)
    {
        var subject = FindingCorrelation.SubjectOf(finding, _territory);
        var at = finding.Site == findings[0].Site || finding.Rule.IsOnboard ? "" : $" at {subject?.Site.Label ?? finding.Site}";
        return $"{finding.Rule.Facts?.Device(subject) ?? finding.Rule.Subject} {finding.Subject}{at}";
    }
}
