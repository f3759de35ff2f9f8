using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Telemetry.Formats.Timestamps;

namespace Telemetry.Formats.Events;

/// <summary>Turns fields into events for every reader, so that all formats accept and refuse the same things.</summary>
/// <param name="live">The clock, for events that are read as they happen.</param>
internal sealed class EventIntake(
    NameTable names, Railroad railroad, string? timeZone, IEventSink sink, IReadingLog log, TimeProvider? live = null)
{
    private readonly Event[] _events = new Event[512];
    private readonly UnitDirectory _units = new(names, railroad);
    private readonly Dictionary<(int Unit, int Point), bool> _isRelay = [];
    private TimeParser _times;
    private int _count;
    private long _lastTime;
    private ushort _delivery;
    private string _source = "";
    private Dictionary<(int Unit, int Point), (int Unit, int Point)>? _spellings;
    private bool _warnedOfComma;

    /// <summary>Null for live input, which is held to the plain format.</summary>
    public Dialect? Dialect { get; private set; }

    public LocalTimes LocalTimes { get; } = new(names, railroad, timeZone, log, live);

    /// <summary>The source says that its times with no offset are UTC.</summary>
    public bool TimesAreUtc { get; set; }

    public long Accepted { get; private set; }

    public long Rejected { get; private set; }

    /// <summary>The one warning for all events of units that no territory lists, if there were any.</summary>
    /// <param name="fate">What became of them.</param>
    public string? DescribeUnlisted(string fate) => _units.Unlisted.Values.Sum() is > 0 and var events
        ? $"{Words.Counted(events, "event")} of {Words.Counted(_units.Unlisted.Count, "unit")} that no territory lists "
            + $"{(events == 1 ? "was" : "were")} {fate}: {Words.Some(_units.Unlisted.Keys.Select(unit => names[unit]))}."
        : null;

    /// <summary>For a first look at input, where what counts is what the reader learns and not the events.</summary>
    public static EventIntake ForSurvey(Railroad railroad, string? timeZone) =>
        new(new NameTable(), railroad, timeZone, QuietLog.Instance, QuietLog.Instance);

    public void Begin(string source, Dialect? dialect = null)
    {
        (_source, Dialect, TimesAreUtc, _warnedOfComma) = (source, dialect, false, false);
        _spellings = dialect?.Spellings?.ToDictionary(entry => IdsOf(entry.Key), entry => IdsOf(entry.Value));
        _delivery++;
        LocalTimes.Begin(source, dialect?.Options, dialect?.Reread is null ? null : SurveyOf(source, dialect));
    }

    public void Reject(long line, string reason, ReadOnlySpan<byte> text)
    {
        Rejected++;
        log.Rejected(_source, line, reason, text);
    }

    public void Warn(string message) => log.Warn($"{_source}: {message}");

    /// <returns>Null, or why the fields make no event.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public string? Add(in EventFields fields)
    {
        var kind = _times.Parse(fields.Time, out var time);
        return kind == TimeKind.Invalid ? AddSpelled(fields) : Add(time, kind, fields);
    }

    /// <summary>For a reader that has worked out the time for itself.</summary>
    public string? Add(long time, TimeKind kind, in EventFields fields)
    {
        ref var added = ref _events[_count];
        if ((ulong)time >= Times.End) return TimeRefusals.TimeRange(fields.Time);
        if ((added.Unit = names.Intern(fields.Unit, fields.ArePadded)) <= NameTable.Empty) return Refusals.Name("unit", fields.Unit);
        if ((added.Point = names.Intern(fields.Point, fields.ArePadded)) <= NameTable.Empty) return Refusals.Name("point", fields.Point);
        if (_spellings is not null && _spellings.TryGetValue((added.Unit, added.Point), out var spelling))
            (added.Unit, added.Point) = spelling;

        if (fields.Seq.IsEmpty) added.Seq = Event.NoSeq;
        else if (!Numbers.TryParseCounter(fields.Seq, fields.ArePadded, out added.Seq)) return Refusals.Seq(fields.Seq);

        if (fields.Value.Length == 1 && fields.Value[0] - 48u < 2) added.Value = new Value(Value.One.Bits * (fields.Value[0] - 48));
        else if (ReadValue(fields.Value, ref added) is { } refusal) return refusal;

        added.Territory = _units.TerritoryOf(added.Unit, fields.Territory);
        if (kind == TimeKind.Local && !TimesAreUtc && LocalTimes.ToUtc(ref time, added, fields.Time) is { } never) return never;
        if (added.Territory == NameTable.Empty) _units.CountUnlisted(added.Unit);
        if (time < Times.Day * 365) WarnOfSeconds();

        // Time going back means that some other stretch of a log has begun.
        if (time < _lastTime) _delivery++;
        (added.Time, added.Delivery, _lastTime) = (time, _delivery, time);
        Accepted++;
        if (++_count == _events.Length) Flush();
        return null;
    }

    public void Flush()
    {
        var count = _count;
        _count = 0;
        sink.Accept(_events.AsSpan(0, count));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private string? AddSpelled(in EventFields fields) => Dialect is null
        ? TimeRefusals.Time(fields.Time)
        : Dialect.ReadTime(fields.Time, out var time, out var kind) ?? Add(time, kind, fields);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void WarnOfSeconds()
    {
        if (_lastTime is 0 or >= Times.Day * 365) Warn("some times are in 1970. A number is read as Unix milliseconds, not seconds.");
    }

    private string? ReadValue(ReadOnlySpan<byte> text, ref Event added)
    {
        if (text.IsEmpty) return Refusals.Name("value", text);
        Span<char> letters = stackalloc char[40];
        var isNumber = Encoding.UTF8.TryGetChars(text, letters, out var length) && Value.TryParseNumber(letters[..length], out added.Value);
        isNumber = isNumber || TryReadComma(text, out added.Value);
        if (isNumber && added.Value.IsBit) return null;
        if (IsRelay(added.Unit, added.Point)) return Refusals.Relay(names[added.Point], text);
        if (isNumber) return null;

        var word = names.Intern(text);
        added.Value = Value.FromWord(word);
        return word == NameTable.Refused ? Refusals.Name("value", text) : null;
    }

    private bool TryReadComma(ReadOnlySpan<byte> text, out Value value)
    {
        value = default;
        if (Dialect is null || !Dialect.TryReadComma(text, out value, out var inDoubt)) return false;
        if (inDoubt && !_warnedOfComma)
            Warn($"the comma in {TextFile.Quote(text)} is read as a decimal mark. If it parts thousands, give --decimal-mark point.");
        _warnedOfComma |= inDoubt;
        return true;
    }

    private (int, int) IdsOf(Point point) => (names.Intern(point.Unit), names.Intern(point.Name));

    private bool IsRelay(int unit, int point)
    {
        if (_isRelay.Count > Limits.DistinctNames) _isRelay.Clear();
        ref var isRelay = ref CollectionsMarshal.GetValueRefOrAddDefault(_isRelay, (unit, point), out var known);
        if (!known) isRelay = railroad.OfRecorder(names[unit])?.Relays.Contains(new Point(names[unit], names[point])) == true;
        return isRelay;
    }

    private Func<RepeatedHours> SurveyOf(string source, Dialect dialect) => () =>
    {
        var (hours, intake) = (new RepeatedHours(), ForSurvey(railroad, timeZone));
        intake.Begin(source, dialect with { Reread = null });
        intake.LocalTimes.Noting = hours;
        dialect.Reread!(intake);
        return hours;
    };
}
