using System.Runtime.InteropServices;

namespace Telemetry.Formats.Timestamps;

/// <summary>Places times that have no offset: in the territory's zone, else the one given, else UTC with a warning.</summary>
internal sealed class LocalTimes(NameTable names, Railroad railroad, string? fallback, IReadingLog log, TimeProvider? live)
{
    private readonly Dictionary<int, LocalClock?> _clocks = [];
    private readonly Dictionary<int, (long Local, bool WentBack)> _inRepeatedHour = [];
    private string _source = "";
    private ReadingOptions? _options;
    private Func<RepeatedHours>? _survey;
    private Queue<RepeatedHour?>? _passes;

    /// <summary>Set while a file is being looked through for another reader's sake.</summary>
    public RepeatedHours? Noting { get; set; }

    /// <param name="options">Null for live input.</param>
    /// <param name="survey">Looks through the whole file, if it can be read again.</param>
    public void Begin(string source, ReadingOptions? options, Func<RepeatedHours>? survey)
    {
        (_source, _options, _survey, _passes) = (source, options, survey, null);
        _inRepeatedHour.Clear();
    }

    /// <returns>Null, or why there is no such time.</returns>
    public string? ToUtc(ref long time, in Event of, ReadOnlySpan<byte> text)
    {
        if (!_clocks.TryGetValue(of.Territory, out var clock)) clock = _clocks[of.Territory] = ClockOf(of.Territory);
        if (clock is null) return null;

        var occurrences = clock.ToUtc(time, out var first, out var second);
        if (occurrences == 0) return TimeRefusals.SkippedTime(text, clock.Zone);
        Noting?.Note(of.Unit, time, of.Seq, repeated: occurrences == 2);
        time = occurrences == 2 && (IsSecondPassNow(second) ?? IsSecondPassInFile(clock) ?? HasGoneBack(of.Unit, time, clock))
            ? second
            : first;
        return (ulong)time < Times.End ? null : TimeRefusals.TimeRange(text);
    }

    private LocalClock? ClockOf(int territory)
    {
        if ((railroad.Named(names[territory])?.TimeZone ?? fallback) is { } zone) return new LocalClock(zone);
        log.Warn("Some times have no offset and no time zone applies, so they are read as UTC. "
            + "Set 'timezone' in the territory, or give --timezone.");
        return null;
    }

    /// <summary>An event that is read as it happens cannot be in a pass that has not come yet.</summary>
    private bool? IsSecondPassNow(long second) =>
        second - live?.GetUtcNow().ToUnixTimeMilliseconds() is > -Times.Hour and <= Times.Hour and var ahead ? ahead <= Times.Minute : null;

    private bool? IsSecondPassInFile(LocalClock clock)
    {
        if (_survey is null) return null;
        if (_passes is null)
        {
            _passes = new(_survey().Settle());
            if (_options?.RepeatedHour is null && _passes.Count(pass => pass is null) is > 0 and var doubtful)
            {
                log.Warn($"{_source}: the hour that {clock.Zone} repeats holds {Words.Counted(doubtful, "event")} that nothing places "
                    + "in the first or the second pass. Each unit's are read as the first until its times step back. "
                    + "Give --repeated-hour first or second.");
            }
        }

        return ((_passes.TryDequeue(out var shown) ? shown : null) ?? _options?.RepeatedHour) is { } known
            ? known == RepeatedHour.Second
            : null;
    }

    /// <summary>With no way to look ahead, only the lines so far tell which pass through the repeated hour a unit is in.</summary>
    private bool HasGoneBack(int unit, long local, LocalClock clock)
    {
        ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(_inRepeatedHour, unit, out var known);
        if (!known && _options is null)
        {
            log.Warn($"{_source}: some times fall in the hour that {clock.Zone} repeats. Each unit's are read as the first pass "
                + "until its times step back. Write times with their offset to remove the doubt.");
        }

        var sameNight = Math.Abs(local - last.Local) < Times.Day;
        last = (local, sameNight && (last.WentBack || local < last.Local - Times.Minute));
        return last.WentBack;
    }
}
