using System.Numerics;
using System.Runtime.InteropServices;

namespace Telemetry.Drafting;

internal sealed class ObservedPoint(string name)
{
    public string Name { get; } = name;

    /// <summary>A null value is the point becoming unknown. Readings such as speed are not kept.</summary>
    public List<(long Time, Value? Value)> Changes { get; } = [];

    public long Bits { get; set; }

    /// <summary>Reports of anything but 1 and 0.</summary>
    public long Others { get; set; }

    /// <summary>A few damaged values do not make a relay something else.</summary>
    public bool IsRelay => Bits > Others;
}

/// <summary>What one unit reported, and how its counter and its heartbeat behave.</summary>
internal sealed class ObservedUnit(string name, NameTable names)
{
    private readonly Dictionary<long, int> _restarts = [];
    private readonly List<long> _beats = [];
    private readonly List<long> _silences = [];
    private long _seq = Event.NoSeq, _highest, _heard = Times.Never, _beat = Times.Never;

    public string Name { get; } = name;

    /// <summary>By the id of the name.</summary>
    public Dictionary<int, ObservedPoint> Points { get; } = [];

    /// <summary>How many values its counter has. An odd number must be seen twice, as once may be a restart.</summary>
    public (long Values, int Seen)? SeqWraps => _restarts.Where(entry => entry.Key >= _highest && (IsRound(entry.Key) || entry.Value > 1))
        .OrderByDescending(entry => entry.Value).Select(entry => ((long, int)?)(entry.Key, entry.Value)).FirstOrDefault();

    /// <summary>For a counter that was not seen to wrap: the values of the 8-bit or 16-bit counter that it could be.</summary>
    public long? LikelyWraps => _seq == Event.NoSeq || _highest is 0 or >= 1 << 16 ? null : _highest < 1 << 8 ? 1 << 8 : 1 << 16;

    /// <summary>The usual time between its reports that change nothing, if it keeps to that and is hardly ever silent for longer.</summary>
    public (long Period, int Seen)? Heartbeat
    {
        get
        {
            var usual = _beats.CountBy(beat => (beat + 500) / Times.Second * Times.Second).OrderByDescending(beat => beat.Value).ToList();
            if (usual is not [(var period, _), ..]) return null;
            var seen = _beats.Count(beat => Math.Abs(beat - period) <= period / 20);
            var longer = _silences.Count(silence => silence > period * 1.5);
            return seen >= 5 && seen * 4 >= _beats.Count && seen > longer * 50 ? (period, seen) : null;
        }
    }

    /// <summary>Takes the unit's events of one timestamp, in order of seq.</summary>
    public void Hear(ReadOnlySpan<Event> events)
    {
        // Where the counter wrapped within the timestamp, its high numbers came first.
        var first = 0;
        while (first < events.Length && events[first].Seq < _seq) first++;
        if (first == events.Length || events[first].Seq > _seq + 1) first = 0;

        var news = false;
        for (var index = 0; index < events.Length; index++)
        {
            ref readonly var heard = ref events[(first + index) % events.Length];
            Count(heard.Seq);
            news |= Report(heard);
        }

        Mark(ref _heard, events[0].Time, _silences);
        if (!news) Mark(ref _beat, events[0].Time, _beats);
    }

    private static void Mark(ref long last, long now, List<long> intervals)
    {
        if (last != Times.Never && now - last >= 5 * Times.Second) intervals.Add(now - last);
        last = now;
    }

    private static bool IsRound(long values) =>
        values >= 15 && new[] { values, values + 1 }.Any(near => BitOperations.IsPow2(near) || double.IsInteger(Math.Log10(near)));

    private void Count(long seq)
    {
        if (seq == Event.NoSeq) return;
        var (before, values) = (_seq, _seq + 1 - seq);
        (_seq, _highest) = (seq, Math.Max(_highest, seq));
        if (before == Event.NoSeq || seq - before is 0 or 1) return;
        if (seq <= 1 && before == _highest && values >= 3
            && (++CollectionsMarshal.GetValueRefOrAddDefault(_restarts, values, out _) > 1 || IsRound(values)))
        {
            return;
        }

        // Events were lost, so nothing may be learned from this stretch.
        foreach (var changes in Points.Values.Select(point => point.Changes))
        {
            if (changes is [.., { Value: not null } last]) changes.Add((Math.Max(last.Time, _heard), null));
        }
    }

    private bool Report(in Event heard)
    {
        var point = CollectionsMarshal.GetValueRefOrAddDefault(Points, heard.Point, out _) ??= new ObservedPoint(names[heard.Point]);
        if (heard.Value.IsBit) point.Bits++;
        else point.Others++;
        var value = heard.Value.IsBit || heard.Value.IsWord ? heard.Value : (Value?)null;
        if (point.Changes is [.., var last] && last.Value == value) return false;
        point.Changes.Add((heard.Time, value));
        return true;
    }
}
