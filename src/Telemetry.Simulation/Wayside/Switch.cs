using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Wayside;

/// <summary>A pair of points and the relays that repeat them. Neither position is indicated while the points move.</summary>
internal abstract class Switch
{
    private readonly Alarm _stroke;

    protected Switch(Track track, string id, string relayPrefix, string? lockRelay)
    {
        Track = track;
        Id = id;
        Normal = Site.AddRelay($"{relayPrefix}NWPR");
        Reverse = Site.AddRelay($"{relayPrefix}RWPR");
        Unlocked = lockRelay is null ? new Relay(Site, "", pickUpTime: 0) : Site.AddRelay(lockRelay);
        _stroke = new Alarm(Site.Clock, () => Indication(Position).Feed(true));
        Normal.Feed(true);
        Site.Switches.Add(this);
    }

    public Site Site => Track.Site;

    public string Id { get; }

    public Track Track { get; }

    public Relay Normal { get; }

    public Relay Reverse { get; }

    /// <summary>Never up, and not recorded, on a switch with no lock.</summary>
    public Relay Unlocked { get; }

    /// <summary>Reversed, it leads onto track that has no circuit.</summary>
    public bool LeadsOffCircuit { get; init; }

    /// <summary>Where the points were last sent, and so what the relays will indicate.</summary>
    public Position Position { get; private set; }

    /// <summary>A defect: the points lie this way, whatever the relays indicate.</summary>
    public Position? StuckAt { get; set; }

    /// <summary>The way that a train would go.</summary>
    public Position Lie => StuckAt ?? Position;

    /// <summary>How many times it has been thrown since the log opened.</summary>
    public int Throws { get; private set; }

    /// <summary>The relays whose contacts are in the control circuit of a signal over this switch.</summary>
    public virtual IEnumerable<Relay> Relays => [Normal, Reverse, Unlocked];

    public bool Indicates(Position position) => Position == position && Indication(position).IsUp;

    public virtual bool IsSecured(Position position) => Indicates(position) && !Unlocked.IsUp;

    /// <summary>Whether a route that needs this position may be set now.</summary>
    public virtual bool CanBeLined(Position position) => IsSecured(position);

    public void Throw(Position position, long strokeTime)
    {
        if (position == Position)
            return;
        if (Track.Occupant is not null)
            throw new InvalidOperationException($"Switch {Site.Id}/{Id} was thrown under a train.");
        Indication(Position).Feed(false);
        Position = position;
        if (Site.Clock.Now > 0)
            Throws++;
        _stroke.Set(Site.Dice.Around(strokeTime));
    }

    public Relay Indication(Position position) => position == Position.Normal ? Normal : Reverse;
}
