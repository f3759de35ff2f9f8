using Telemetry.Detection.Logic;

namespace Telemetry.Detection.Trains;

/// <summary>Where two tracks meet, as a train crosses it one way.</summary>
internal sealed class Joint(int number, FollowedTrack from, FollowedTrack to) : INumbered
{
    public int Number => number;

    public FollowedTrack From => from;

    public FollowedTrack To => to;

    /// <summary>The same joint, crossed the other way.</summary>
    public Joint Back { get; set; } = null!;

    /// <summary>Null at a stub, and between two mains with a crossover each way, where a train keeps the direction that it has.</summary>
    public Direction? Direction { get; set; }

    /// <summary>To or from a dead end off a through track, such as a quick-release circuit. Crossing it is no advance.</summary>
    public bool IsStub { get; set; }

    /// <summary>Each is true while a switch in <see cref="From"/> lies away from this joint.</summary>
    public Fact[] LiesAway { get; set; } = [];

    /// <summary>The routes of the signals that stand here, facing a train that crosses this way.</summary>
    public FollowedRoute[] Routes { get; private set; } = [];

    /// <summary>A route runs over it this way, whether or not its signal stands here.</summary>
    public bool IsOnRoute { get; set; }

    public bool IsOnAnyRoute => IsOnRoute || Back.IsOnRoute;

    public bool IsBeyondSwitch => LiesAway.Length > 0;

    /// <summary>The signal here may not be passed at stop without the dispatcher's word.</summary>
    public bool IsControlled { get; private set; }

    public void Add(FollowedRoute route) => (Routes, IsControlled) = ([.. Routes, route], IsControlled || !route.Route.Signal.IsAutomatic);

    /// <summary>No switch in the track that is left has lain the other way ever since a time.</summary>
    public bool LeadsOutSince(long time)
    {
        foreach (var away in LiesAway)
        {
            if (away.HasStoodSince(time)) return false;
        }

        return true;
    }

    public bool LeadsInSince(long time) => Back.LeadsOutSince(time);

    /// <summary>No switch in either track has lain the other way ever since a time.</summary>
    public bool IsJoinedSince(long time) => LeadsOutSince(time) && LeadsInSince(time);

    /// <summary>The route that a train takes by entering now, if its signal is known to allow that.</summary>
    public FollowedRoute? Accepted()
    {
        foreach (var route in Routes)
        {
            if (route.Invites() == Truth.True) return route;
        }

        return null;
    }

    /// <summary>Whether a signal here has shown proceed at any moment from a time on.</summary>
    public Truth ProceedSince(long time)
    {
        var shown = Truth.False;
        foreach (var route in Routes) shown |= route.Proceed.AtAnyTimeSince(time);
        return shown;
    }
}
