using Telemetry.Detection.Findings;
using Telemetry.Detection.Logic;
using Telemetry.Detection.Onboard;
using Telemetry.Detection.Plants;
using Telemetry.Detection.State;

namespace Telemetry.Detection;

/// <summary>
/// The locomotives that a territory is judging. They come and go, so each has a small circuit of its own, which this keeps in step
/// with the territory's. One is let go once it has left and nothing that began here is undecided.
/// </summary>
internal sealed class Fleet : Watch
{
    /// <summary>An alarm that is moved stays queued until its time, so none is set far ahead.</summary>
    private const long LongestSleep = 10 * Times.Minute;

    private readonly Roadway _roadway;
    private readonly NameTable _names;
    private readonly IVerdicts _verdicts;
    private readonly Dictionary<int, Locomotive> _byName = [];
    private readonly List<Locomotive> _inOrder = [];

    public Fleet(Plant plant, NameTable names, IVerdicts verdicts) : base(plant)
    {
        (_roadway, _names, _verdicts) = (new Roadway(plant, names), names, verdicts);
        plant.Doubted += Doubt;
        Listen();
    }

    public IEnumerable<Ledger> Ledgers => _inOrder.Select(locomotive => locomotive.Ledger);

    public IEnumerable<CircuitWatch> WatchesOf(int unit) => _byName.GetValueOrDefault(unit)?.Watches ?? [];

    public bool Follows(int unit) => _byName.ContainsKey(unit);

    /// <summary>Judges the first frame of the events, or all the readings that an arriving locomotive carries.</summary>
    /// <returns>How many events that was.</returns>
    public int Accept(ReadOnlySpan<Event> events)
    {
        ref readonly var first = ref events[0];
        var count = 1;
        while (count < events.Length && GoTogether(first, events[count])) count++;

        // What is no concern of this territory's must not run its time on.
        var optional = first.IsForwarded() && !first.IsCarried();
        if (optional && !Follows(first.Unit)) return count;
        Plant.Circuit.AdvanceTo(first.Time);
        if (!_byName.TryGetValue(first.Unit, out var locomotive))
        {
            if (optional) return count;
            Add(locomotive = new Locomotive(first.Unit, _roadway, _names, _verdicts));
            if (first.IsCarried()) locomotive.Brief(events[..count]);
        }

        if (!first.IsCarried()) locomotive.Accept(events[..count]);
        if (optional && locomotive.IsDoneWith()) Remove(locomotive);
        else WakeFor(locomotive);
        return count;
    }

    public List<UnitReadings> Describe() => [.. _inOrder.Select(locomotive => locomotive.Describe()).OfType<UnitReadings>()];

    public void Resume(UnitReadings readings)
    {
        var locomotive = new Locomotive(_names.Intern(readings.Unit), _roadway, _names, _verdicts);
        Add(locomotive);
        locomotive.Resume(readings, Now);
        WakeFor(locomotive);
    }

    protected override void SerializeOwn(StateSerializer state)
    {
        var count = state.Exchange(_inOrder.Count);
        var before = state.Restoring ? new Dictionary<int, Locomotive>(_byName) : null;
        if (state.Restoring)
        {
            _byName.Clear();
            _inOrder.Clear();
        }

        for (var index = 0; index < count; index++)
        {
            var name = before is null ? _inOrder[index].Name : NameTable.Empty;
            state.Name(ref name);
            if (before is not null) Add(before.GetValueOrDefault(name) ?? new Locomotive(name, _roadway, _names, _verdicts));
            _inOrder[index].Serialize(state);
        }
    }

    protected override void OnAlarm()
    {
        for (var index = 0; index < _inOrder.Count; index++)
        {
            var locomotive = _inOrder[index];
            locomotive.AdvanceTo(Now);
            if (Now < locomotive.ForgottenAt)
            {
                WakeFor(locomotive);
                continue;
            }

            locomotive.Forget();
            Remove(locomotive);
            index--;
        }
    }

    private static bool GoTogether(in Event first, in Event next) =>
        first.IsCarried() ? next.IsCarried() && next.Unit == first.Unit && next.Time == first.Time
        : Judge.SameFrame(first, next) && first.Territory == next.Territory;

    private void Doubt(Unit wayside, long from, string reason)
    {
        foreach (var locomotive in _inOrder)
        {
            locomotive.AdvanceTo(Now);
            locomotive.Ledger.Doubt(point => point.Unit == wayside, from, reason);
            WakeFor(locomotive);
        }
    }

    private void WakeFor(Locomotive locomotive)
    {
        var due = Math.Min(Math.Min(locomotive.NextAlarm, locomotive.ForgottenAt), Now + LongestSleep);
        WakeNoLaterThan(due - 1);
    }

    private void Add(Locomotive locomotive) => _inOrder.Add(_byName[locomotive.Name] = locomotive);

    private void Remove(Locomotive locomotive)
    {
        _byName.Remove(locomotive.Name);
        _inOrder.Remove(locomotive);
    }
}
