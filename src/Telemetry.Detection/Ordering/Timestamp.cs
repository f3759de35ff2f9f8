namespace Telemetry.Detection.Ordering;

/// <summary>Puts the events of one timestamp in the one order that they have however they arrived: by unit, seq and ordinal.</summary>
internal sealed class Timestamp(Territory? territory, NameTable names)
{
    private readonly Dictionary<int, long> _wraps = (territory?.Recorders ?? []).Where(recorder => recorder.SeqWraps is not null)
        .ToDictionary(recorder => names.Intern(recorder.Unit), recorder => recorder.SeqWraps!.Value);

    /// <summary>Arranges the events in place, and returns how many are left once repeats are dropped.</summary>
    public int Arrange(Span<Event> events)
    {
        StableSort.Sort(events, new ByPoint(names));
        int kept = 0, bobbed = 0;
        for (int start = 0, end; start < events.Length; start = end)
        {
            for (end = start + 1; end < events.Length && new ByPoint(names).Compare(events[start], events[end]) == 0;) end++;
            var changes = DropRepeats(events[start..end]);
            for (var change = 0; change < changes; change++)
                events[kept++] = events[start + change] with { Ordinal = (ushort)Math.Min(change, ushort.MaxValue) };
            bobbed += changes - 1;
        }

        events = events[..kept];
        if (bobbed > 0) StableSort.Sort(events, new ByFrame(names));
        for (int start = 0, end; _wraps.Count > 0 && start < kept; start = end)
        {
            for (end = start + 1; end < kept && events[end].Unit == events[start].Unit;) end++;
            if (_wraps.TryGetValue(events[start].Unit, out var wraps)) Unwrap(events[start..end], wraps);
        }

        return kept;
    }

    /// <summary>
    /// For one point under one time and seq, where only the values tell events apart. One delivery is taken at its word, so
    /// 0, 1, 0 is three events; another delivery adds only what it does not repeat.
    /// </summary>
    private static int DropRepeats(Span<Event> reports)
    {
        var kept = 0;
        for (int start = 0, end; start < reports.Length; start = end)
        {
            var length = 1;
            for (end = start + 1; end < reports.Length && reports[end].Delivery == reports[start].Delivery; end++)
            {
                if (reports[end].Value != reports[start + length - 1].Value) reports[start + length++] = reports[end];
            }

            var fresh = reports.Slice(start, length)[Overlap(reports[..kept], reports.Slice(start, length))..];
            fresh.CopyTo(reports[kept..]);
            kept += fresh.Length;
        }

        return kept;
    }

    /// <summary>How much of a delivery is already known: all of a run seen before, or the part that the known ones end with.</summary>
    private static int Overlap(ReadOnlySpan<Event> known, ReadOnlySpan<Event> delivery)
    {
        for (var at = delivery.Length == 1 ? Math.Max(0, known.Length - 1) : 0; at < known.Length; at++)
        {
            var (length, same) = (Math.Min(delivery.Length, known.Length - at), 0);
            while (same < length && known[at + same].Value == delivery[same].Value) same++;
            if (same == length) return length;
        }

        return 0;
    }

    /// <summary>Where a counter wrapped within the timestamp, the events begin after the widest hole in the circle.</summary>
    private static void Unwrap(Span<Event> events, long wraps)
    {
        while (events is [{ Seq: Event.NoSeq }, ..]) events = events[1..];
        if (events.Length < 2) return;
        var (first, widest) = (0, events[0].Seq + wraps - events[^1].Seq);
        for (var at = 1; at < events.Length; at++)
        {
            var hole = events[at].Seq - events[at - 1].Seq;
            if (hole > widest) (first, widest) = (at, hole);
        }

        events[..first].Reverse();
        events[first..].Reverse();
        events.Reverse();
    }

    /// <summary>Units go by name, because their ids depend on which was read first.</summary>
    private static int BySeq(NameTable names, in Event a, in Event b) =>
        a.Unit != b.Unit ? string.CompareOrdinal(names[a.Unit], names[b.Unit]) : a.Seq.CompareTo(b.Seq);

    private readonly struct ByPoint(NameTable names) : IEventOrder
    {
        public int Compare(in Event a, in Event b) =>
            BySeq(names, a, b) is not 0 and var order
                ? order
                : a.Point == b.Point ? 0 : string.CompareOrdinal(names[a.Point], names[b.Point]);
    }

    private readonly struct ByFrame(NameTable names) : IEventOrder
    {
        public int Compare(in Event a, in Event b) => BySeq(names, a, b) is not 0 and var order ? order : a.Ordinal - b.Ordinal;
    }
}
