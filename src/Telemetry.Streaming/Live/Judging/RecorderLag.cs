using System.Runtime.InteropServices;

namespace Telemetry.Streaming.Live.Judging;

/// <summary>
/// How far behind each unit is running. The rules take a quiet unit's points to be unchanged, which is untrue of one whose
/// events are still on their way: its signal seems to stay clear behind every train. Such a finding waits for the unit.
/// </summary>
internal sealed class RecorderLag(NameTable names, long lateness)
{
    /// <summary>Further behind than this is a backlog, which is waited for only while it keeps coming.</summary>
    private const long LongestLag = 2 * Times.Minute;

    private readonly Dictionary<int, (long Newest, long At)> _units = [];

    /// <summary>The time of the unit's newest event since this territory was taken up.</summary>
    public long? NewestOf(int unit) => _units.TryGetValue(unit, out var last) ? last.Newest : null;

    public void Note(ReadOnlySpan<Event> events, long now)
    {
        foreach (ref readonly var arrived in events)
        {
            ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(_units, arrived.Unit, out _);
            if (arrived.Time >= last.Newest) last = (arrived.Time, now);
        }
    }

    public bool ShouldWait(Judged<Finding> judged, long now) => judged.Verdict.Evidence.Select(item => item.Unit).Distinct().Any(unit =>
        _units.TryGetValue(names.Intern(unit), out var last) && last.Newest < judged.At && last.At - last.Newest is var lag
            && lag > lateness
        && now < (lag <= LongestLag ? judged.At + lag : last.At) + lateness);
}
