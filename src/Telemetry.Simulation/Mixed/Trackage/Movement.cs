using Telemetry.Simulation.Wayside;

namespace Telemetry.Simulation.Mixed.Trackage;

/// <summary>A train: where it is, how fast it is going, and which roads the dispatcher has given it.</summary>
internal sealed class Movement(Makeup makeup, Heading heading, long startedAt)
{
    // Its place is brought up to date only every few seconds, and a crew takes a moment to act.
    private const long SecondsToAct = 15;

    public Makeup Makeup => makeup;

    public long StartedAt => startedAt;

    /// <summary>The way that it is bound. It may back up meanwhile.</summary>
    public Heading Heading { get; set; } = heading;

    /// <summary>Set as it comes onto the line.</summary>
    public Consist Consist { get; set; } = null!;

    /// <summary>In millimeters a second.</summary>
    public long Speed { get; set; }

    /// <summary>It will end its run in the yard, if it comes to it.</summary>
    public bool IsYardBound { get; init; }

    /// <summary>A local picks up cars once at most.</summary>
    public bool HasPickedUp { get; set; }

    /// <summary>From the road under its tail to the last that it has been given. Empty while it is clear in a spur.</summary>
    public List<Road> Authority { get; } = [];

    /// <summary>The road that its head is on, or that it has taken a signal for.</summary>
    public Road Road { get; set; } = null!;

    /// <summary>It is to stop and stand until then, whatever the signals show.</summary>
    public long HeldUntil { get; set; } = long.MinValue;

    /// <summary>It is to stop with its head here, whatever the signals show.</summary>
    public long? HeldAt { get; set; }

    /// <summary>A signal that the crew will pass at stop, by rule or by mistake.</summary>
    public Signal? WillPass { get; set; }

    /// <summary>The route at the next controlled point, once its turn has come.</summary>
    public Route? DueRoute => RouteDueFrom(Road);

    public long Head => Consist.End(Heading);

    public bool HasLeft => Road.Stretch.Beyond[Heading] is null && Consist.OnlyRail is { Track.IsDark: true } && Authority.Count <= 1;

    /// <summary>The first signal ahead as the switches lie, and where it stands.</summary>
    public (Signal Signal, long At)? NextSignal
    {
        get
        {
            var (rail, place) = ((Rail?)Consist.RailUnder(Heading), Head);
            while (rail is not null)
            {
                if (rail.Signals[Heading] is { } signal)
                    return (signal, rail.End(Heading));
                (place, rail) = rail.Exit(place, Heading);
            }

            return null;
        }
    }

    public long DistanceTo(long place) => Heading.Distance(Head, place);

    /// <summary>Whether an ordinary application would stop it before a place, with time to spare.</summary>
    public bool CanStopBy(long place) => DistanceTo(place) >= makeup.StoppingDistance(Speed) + (Speed * SecondsToAct);

    public Road? RoadAfter(Road road) => Authority.ElementAtOrDefault(Authority.IndexOf(road) + 1);

    public bool HasEntered(Road road) => Authority.IndexOf(road) <= Authority.IndexOf(Road);

    public bool HasPassed(Road road) => Authority.IndexOf(road) < Authority.IndexOf(Road);

    /// <summary>The route out of a road, if it has the road beyond and its turn has come on both.</summary>
    public Route? RouteDueFrom(Road from)
    {
        if (from.WorkedBy == this || RoadAfter(from) is not { } to)
            return null;
        var isFirstOut = from.Trains.Find(other => !other.HasPassed(from)) == this;
        var isFirstIn = to.Trains.Find(other => !other.HasEntered(to)) == this;
        return isFirstOut && isFirstIn ? from.RouteTo(to, Heading) : null;
    }

    /// <summary>It could not be sure of stopping, were this signal to go to stop now.</summary>
    public bool IsCommittedTo(Signal signal) =>
        Speed > 0 && NextSignal is { } next && next.Signal == signal && !CanStopBy(Heading.Past(next.At, -100 * Meter));

    /// <summary>Where the nearest vehicle ahead is, within the next few track circuits.</summary>
    public long? Obstruction()
    {
        var (rail, place) = ((Rail?)Consist.RailUnder(Heading), Head);
        for (var seen = 0; seen < 4 && rail is not null; seen++)
        {
            long? nearest = null;
            foreach (var other in rail.Consists)
            {
                var near = other.EndOn(rail, Heading.Opposite());
                if (other != Consist && DistanceTo(near) >= 0 && (nearest is null || Heading.Distance(near, nearest.Value) > 0))
                    nearest = near;
            }

            if (nearest is not null)
                return nearest;
            (place, rail) = rail.Exit(place, Heading);
        }

        return null;
    }
}
