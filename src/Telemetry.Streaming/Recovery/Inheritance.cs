using Telemetry.Detection.History;

namespace Telemetry.Streaming.Recovery;

/// <summary>
/// Decides which of the findings that an earlier release left open a pass follows on. One that is open without the late events, and not
/// with them, has been ended or disproved by them.
/// </summary>
internal sealed class Inheritance
{
    private readonly HashSet<(long Time, FindingKey Key)> _openWithout = [];

    public IReadOnlyList<Finding> WithoutLateEvents(Handover handover, List<Finding> own)
    {
        _openWithout.UnionWith(own.Where(finding => finding.IsOpen).Select(finding => (handover.Time, finding.Key)));
        return handover.Inherited;
    }

    public IReadOnlyList<Finding> WithLateEvents(Handover handover, List<Finding> own) =>
    [
        .. handover.Inherited.Where(
            left => !_openWithout.Contains((handover.Time, left.Key)) || own.Exists(one => one.Key == left.Key && one.IsOpen)),
    ];
}
