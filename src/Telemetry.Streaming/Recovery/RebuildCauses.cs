using System.Runtime.InteropServices;

namespace Telemetry.Streaming.Recovery;

/// <summary>Some of a unit's events, between two times inclusive, came after their time had been judged.</summary>
internal readonly record struct LateSpan(int Unit, long First, long Last);

/// <summary>Why a territory must be judged again from the store. Adding to it is the one way to ask for that.</summary>
internal sealed class RebuildCauses
{
    /// <summary>Past this a clock has gone wild, and all that it sends is taken as one span.</summary>
    private const int MostSpans = 10_000;

    private readonly Dictionary<(int Unit, long Day), LateSpan> _late = [];

    public IEnumerable<LateSpan> Late => _late.Values;

    /// <summary>Set if everything after a time is to be judged again, up to the present.</summary>
    public long? OnwardAfter { get; private set; }

    /// <summary>Set if past maintenance windows have changed: the ones that the published verdicts went by.</summary>
    public MaintenanceSchedule? MaintenanceBefore { get; private set; }

    public bool Any => _late.Count > 0 || OnwardAfter is not null;

    public void Add(LateSpan span)
    {
        var day = _late.Count < MostSpans ? span.First / Times.Day : -1;
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(_late, (span.Unit, day), out var exists);
        known = exists ? span with { First = Math.Min(span.First, known.First), Last = Math.Max(span.Last, known.Last) } : span;
    }

    public RebuildCauses Without(LateSpan span)
    {
        var rest = new RebuildCauses { OnwardAfter = OnwardAfter, MaintenanceBefore = MaintenanceBefore };
        foreach (var (key, other) in _late.Where(entry => entry.Value != span)) rest._late[key] = other;
        return rest;
    }

    public void JudgeAgainAfter(long time) => OnwardAfter = Math.Min(OnwardAfter ?? time, time);

    public void Rescheduled(long changedAt, MaintenanceSchedule before)
    {
        MaintenanceBefore ??= before;
        JudgeAgainAfter(changedAt - 1);
    }
}
