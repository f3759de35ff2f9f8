namespace Telemetry.Simulation.Wayside;

/// <summary>A main track between two controlled points, or beyond the last. Its signals clear only with the direction of traffic.</summary>
internal sealed class Section
{
    // Slow enough that every opposing signal has tumbled down to stop before the new direction is proved.
    private const long TrafficPickUpTime = 5 * Second;

    private readonly Relay _east;
    private readonly Relay _west;

    public Section(string id, Heading traffic, Track[] tracks, string relayPrefix = "")
    {
        Id = id;
        Tracks = tracks;
        _east = tracks[0].Site.AddBatteryRelay($"{relayPrefix}EFR", TrafficPickUpTime);
        _west = tracks[0].Site.AddBatteryRelay($"{relayPrefix}WFR", TrafficPickUpTime);
        Traffic(traffic).Feed(true);
        foreach (var track in tracks)
            track.Section = this;
    }

    public string Id { get; }

    /// <summary>From west to east.</summary>
    public Track[] Tracks { get; }

    /// <summary>It leads off the edge of the territory.</summary>
    public bool IsBoundary => Tracks[0].IsEntry;

    public bool IsFree => Array.TrueForAll(Tracks, track => track.IsFree);

    public Relay Traffic(Heading heading) => heading == Heading.East ? _east : _west;

    public Track FirstTrack(Heading heading) => heading == Heading.East ? Tracks[0] : Tracks[^1];

    public Track LastTrack(Heading heading) => heading == Heading.East ? Tracks[^1] : Tracks[0];

    /// <summary>Asks for a direction, and says whether it is proved yet.</summary>
    public bool TryTurn(Heading heading)
    {
        RequestTraffic(heading);
        return Traffic(heading).IsUp;
    }

    /// <summary>Traffic locking: the direction changes only with no train in the section and no route set into it.</summary>
    public void RequestTraffic(Heading heading)
    {
        if (Traffic(heading).IsUp || !IsFree)
            return;
        _east.Feed(heading == Heading.East);
        _west.Feed(heading == Heading.West);
    }
}
