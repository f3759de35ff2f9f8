using System.Runtime.InteropServices;
using Telemetry.Detection.Ordering;

namespace Telemetry.Drafting;

/// <summary>Every change of every point in some logs, held in memory so that any condition's history can be looked up.</summary>
internal sealed class Observations(NameTable names) : IEventSink
{
    /// <summary>Longer than this with no event at all is time between downloads.</summary>
    private const long LongestLull = 30 * Times.Minute;

    private static readonly Point NoPoint = new("", "");

    private readonly Dictionary<int, ObservedUnit> _units = [];
    private Dictionary<string, ObservedUnit>? _byName;

    public long Events { get; private set; }

    public long From { get; private set; }

    public long To { get; private set; }

    /// <summary>How much time the logs cover.</summary>
    public long Covered { get; private set; } = 1;

    public IEnumerable<ObservedUnit> Units => _units.Values.OrderBy(unit => unit.Name, StringComparer.Ordinal);

    public ObservedUnit? UnitNamed(string name) => (_byName ??= _units.Values.ToDictionary(unit => unit.Name)).GetValueOrDefault(name);

    public ObservedPoint? Of(Point point) => UnitNamed(point.Unit)?.Points.GetValueOrDefault(names.Intern(point.Name));

    /// <summary>Takes events as a <see cref="Sequencer"/> releases them.</summary>
    public void Accept(ReadOnlySpan<Event> events)
    {
        for (int start = 0, end; start < events.Length; start = end)
        {
            var (time, unit) = (events[start].Time, events[start].Unit);
            for (end = start + 1; end < events.Length && events[end].Time == time && events[end].Unit == unit;) end++;
            if (Events == 0) From = To = time;
            (Covered, To, Events) = (Covered + Math.Min(time - To, LongestLull), time, Events + end - start);
            (CollectionsMarshal.GetValueRefOrAddDefault(_units, unit, out _) ??= new ObservedUnit(names[unit], names))
                .Hear(events[start..end]);
        }
    }

    public Spells WhenNot(Condition condition) => When(new Condition.Not(condition));

    /// <summary>A point that was never reported is taken as 0, as a code line would have it.</summary>
    public Spells When(Condition condition)
    {
        var points = condition.Tests.Select(test => test.Point).Distinct().ToList();
        var values = points.ToDictionary(point => point, point => Of(point) is null ? Value.Zero : (Value?)null);
        var changes = points.SelectMany(point => Of(point)?.Changes ?? [], (point, change) => (Point: point, change.Time, change.Value))
            .OrderBy(change => change.Time).ToList();
        var flashing = condition.Tests.Where(test => test.Flashes).Select(test => test.Point).Distinct().ToDictionary(point => point, Runs);

        // A run of flashing ends with no change to mark it.
        if (flashing.Count > 0)
        {
            var ends = flashing.Values.SelectMany(runs => runs.Ends, (_, time) => (Point: NoPoint, Time: time, Value: (Value?)null));
            changes = [.. changes.Concat(ends).OrderBy(change => change.Time)];
        }

        List<Spell> spells = [];
        bool? before = null;
        foreach (var (index, (point, time, value)) in changes.Index())
        {
            values[point] = value;
            if (index + 1 < changes.Count && changes[index + 1].Time == time) continue;
            var now = Evaluate(condition, values, flashing, time);
            if (now == true && before != true) spells.Add(new Spell(time, To, Began: before == false, Ended: false));
            if (now != true && before == true) spells[^1] = spells[^1] with { To = time, Ended = now == false };
            before = now;
        }

        return new Spells(spells);
    }

    private Spells Runs(Point point) =>
        new(FlashingRuns.Of(Of(point)?.Changes.ConvertAll(change => (change.Time, change.Value is not null)) ?? [])
            .ConvertAll(run => new Spell(run.From, run.Through, Began: true, Ended: run.Through <= To)));

    private bool? Evaluate(Condition condition, Dictionary<Point, Value?> values, Dictionary<Point, Spells> flashing, long time) =>
        Truths.Of(condition, test => values[test.Point] is not { } value ? null
            : test.Flashes ? flashing[test.Point].Covers(time)
            : test.Word is null ? (value.IsBit ? value == Value.One : null)
            : Truths.Reads(value.ToText(names), test.Word));
}
