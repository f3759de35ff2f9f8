using Telemetry.Detection.State;

namespace Telemetry.Detection.Plants;

/// <summary>
/// When a locomotive was in a territory. The territory has the findings whose cause arose then, and follows them to their end
/// wherever the locomotive goes. So each is raised once.
/// </summary>
internal sealed class Visit(Plant wayside)
{
    private const long Staying = long.MaxValue;

    private readonly List<(long From, long Until)> _stays = [];
    private long _lastHere = Times.Never;

    public Plant Wayside { get; } = wayside;

    /// <summary>When it was last heard in the territory.</summary>
    public long LastHere => _lastHere;

    /// <summary>When it was first heard in another territory; far in the future while it is here.</summary>
    public long LeftAt => _stays.Count == 0 ? Staying : _stays[^1].Until;

    public VisitRecord? Describe() =>
        _stays is [.., var (from, until)] ? new VisitRecord(from, _lastHere, until == Staying ? null : until) : null;

    public void Resume(VisitRecord record)
    {
        _stays.Add((record.Arrived, record.Left ?? Staying));
        _lastHere = record.LastHeard;
    }

    public bool Covers(long time) => _stays.Exists(stay => stay.From <= time && time < stay.Until);

    public void Heard(long time, bool here)
    {
        var wasHere = _stays is [.., (_, Staying)];
        if (here) _lastHere = time;
        if (here == wasHere) return;
        if (wasHere)
        {
            _stays[^1] = (_stays[^1].From, time);
            return;
        }

        while (_stays.Count > 0 && _stays[0].Until < time - ForwardedEvent.Memory) _stays.RemoveAt(0);
        _stays.Add((time, Staying));
    }

    public void Serialize(StateSerializer state) => state.List(_stays).Field(ref _lastHere);
}
