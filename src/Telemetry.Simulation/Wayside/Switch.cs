using Telemetry.Simulation.Timing;

namespace Telemetry.Simulation.Wayside;

internal enum Position
{
    Normal,
    Reverse,
}

/// <summary>A pair of points and the relays that repeat them. Neither position is indicated while the points move.</summary>
internal abstract class Switch
{
    private readonly Alarm _stroke;

    protected Switch(Track track, string id, string relayPrefix, string lockRelay)
    {
        Track = track;
        Id = id;
        Normal = Site.AddRelay($"{relayPrefix}NWPR");
        Reverse = Site.AddRelay($"{relayPrefix}RWPR");
        Unlocked = Site.AddRelay(lockRelay);
        _stroke = new Alarm(Site.Clock, () => Indication(Position).Feed(true));
        Normal.Feed(true);
        Site.Switches.Add(this);
    }

    public Site Site => Track.Site;

    public string Id { get; }

    public Track Track { get; }

    public Relay Normal { get; }

    public Relay Reverse { get; }

    public Relay Unlocked { get; }

    /// <summary>Where the points lie, or are going.</summary>
    public Position Position { get; private set; }

    /// <summary>The relays whose contacts are in the control circuit of a signal over this switch.</summary>
    public virtual IEnumerable<Relay> Relays => [Normal, Reverse, Unlocked];

    public bool Indicates(Position position) => Position == position && Indication(position).IsUp;

    public virtual bool IsSecured(Position position) => Indicates(position) && !Unlocked.IsUp;

    public void Throw(Position position, long strokeTime)
    {
        if (position == Position)
            return;
        if (Track.Occupant is not null)
            throw new InvalidOperationException($"Switch {Site.Id}/{Id} was thrown under a train.");
        Indication(Position).Feed(false);
        Position = position;
        _stroke.Set(Site.Dice.Around(strokeTime));
    }

    private Relay Indication(Position position) => position == Position.Normal ? Normal : Reverse;
}
