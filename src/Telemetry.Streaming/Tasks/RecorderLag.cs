using System.Runtime.InteropServices;
using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Tasks;

/// <summary>
/// How far behind each unit is running. The rules take a quiet unit's points to be unchanged, which is untrue of one whose
/// events are still on their way: its signal seems to stay clear behind every train. Such a finding waits for the unit.
/// </summary>
internal sealed class RecorderLag(NameTable names, long lateness)
{
    /// <summary>Further behind than this is a backlog, which is waited for only while it keeps coming.</summary>
    private const long LongestLag = 2 * Times.Minute;

    private readonly Dictionary<int, (long Newest, WallTime At)> _units = [];

    /// <summary>The time of the unit's newest event since this territory was taken up.</summary>
    public long? NewestOf(int unit) => _units.TryGetValue(unit, out var last) ? last.Newest : null;

    public void Note(ReadOnlySpan<Event> events, WallTime now)
    {
        foreach (ref readonly var arrived in events)
        {
            ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(_units, arrived.Unit, out _);
            if (arrived.Time >= last.Newest) last = (arrived.Time, now);
        }
    }

    public bool ShouldWait(Judged<Finding> judged, WallTime now) =>
        judged.Verdict.Evidence.Select(item => item.Unit).Distinct().Any(unit => MayYetContradict(names.Intern(unit), judged.At, now));

    private bool MayYetContradict(int unit, long judgedAt, WallTime now)
    {
        if (!_units.TryGetValue(unit, out var last) || last.Newest >= judgedAt) return false;
        var lag = last.At.AsEventTime - last.Newest;
        return lag > lateness && now.AsEventTime < (lag <= LongestLag ? judgedAt + lag : last.At.AsEventTime) + lateness;
    }
}
