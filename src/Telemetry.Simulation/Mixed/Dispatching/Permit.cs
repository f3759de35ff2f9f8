using Telemetry.Simulation.Mixed.Trackage;
using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Mixed.Dispatching;

/// <summary>
/// Roads, and perhaps a controlled point, that are kept free of trains for work. Under track and time the dispatcher blocks them,
/// which the recorders see. Planned work is only in the maintenance plan.
/// </summary>
internal sealed class Permit(string reason, bool isPlanned, ControlledPoint? point, params Road[] roads)
{
    public string Reason => reason;

    public bool IsPlanned => isPlanned;

    public long Start { get; private set; }

    /// <summary>Null while it is in force.</summary>
    public long? End { get; private set; }

    /// <summary>All of its controlled point, and each track elsewhere. An empty subject is the whole site.</summary>
    public IEnumerable<(string Site, string Subject)> Limits =>
        roads.SelectMany(road => road.Tracks)
            .Where(track => track.Site != point?.Site)
            .Select(track => (track.Site.Id, track.Id))
            .Concat(point is null ? [] : [(point.Site.Id, "")]);

    private bool CanBeGiven => point is not { IsIdle: false } && Array.TrueForAll(roads, road => road.IsIdle);

    /// <summary>Waits for a gap between trains, does the work and gives the track back. After two hours with no gap it gives up.</summary>
    public IEnumerable<Wait> Cover(Office office, Work kind, IEnumerable<Wait> work)
    {
        var (clock, dice) = (office.Line.Clock, office.Line.Dice);
        var deadline = clock.Now + (2 * Hour);
        yield return Wait.Until(() => clock.Now > deadline || (CanBeGiven && !office.IsFaultUnderWay), lookEvery: 30 * Second);
        if (clock.Now > deadline)
            yield break;

        Start = clock.Now;
        office.Permits.Add(this);
        office.Disturbances++;
        Protect(true);
        yield return dice.Pause(Minute, 4 * Minute);
        yield return Wait.On(work);
        yield return dice.Pause(Minute, 4 * Minute);
        Protect(false);
        office.Disturbances--;
        office.Count(kind);

        // The blocked bits take a moment to drop, and the recorders' clocks are a little fast.
        End = clock.Now + Second;
    }

    private void Protect(bool isOn)
    {
        point?.IsOutOfService = isOn;
        foreach (var road in roads)
            road.IsOutOfService = isOn;
        if (isPlanned)
            return;
        foreach (var rail in roads.SelectMany(road => road.Rails).Concat(point?.Rails ?? []))
            rail.Track.Blocked!.Feed(isOn);
    }
}
