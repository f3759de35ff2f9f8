using Telemetry.Detection.Logic;

namespace Telemetry.Detection.Trains;

/// <summary>A route, in the terms that trains are followed in.</summary>
internal sealed class FollowedRoute(int number, Route route, Fact proceed, FollowedTrack[] tracks) : INumbered
{
    private const long Steady = 10 * Times.Second;

    private readonly long _lag = route.Signal.Site.Timing.Settle + route.Tracks[0].ShuntTime;

    public int Number => number;

    public Route Route => route;

    public Fact Proceed => proceed;

    public FollowedTrack[] Tracks => tracks;

    /// <summary>From the signal's approach track into the first. Null if it has none.</summary>
    public Joint? Entrance { get; set; }

    public Direction? Direction => Entrance?.Direction ?? (tracks is [var first, var second, ..] ? first.JointTo(second)?.Direction : null);

    /// <summary>Whether a train that shows on the first track now has accepted it. The signal may have dropped a little sooner.</summary>
    public Truth Invites() => proceed.AtAnyTimeSince(proceed.Circuit.Now - _lag);

    /// <summary>Its latest proceed lasted long enough for a train to be running at it.</summary>
    public bool HasStoodClear() => proceed.Circuit.Now - (proceed.IsTrue ? proceed.Since : proceed.WasSince) >= Steady;

    public bool Includes(FollowedTrack track) => PlaceOf(track) >= 0;

    /// <summary>Null after the last track, or for one that is not on the route.</summary>
    public FollowedTrack? After(FollowedTrack track) =>
        PlaceOf(track) + 1 is > 0 and var next && next < tracks.Length ? tracks[next] : null;

    private int PlaceOf(FollowedTrack track)
    {
        var place = tracks.Length - 1;
        while (place >= 0 && tracks[place] != track) place--;
        return place;
    }
}
