namespace Telemetry.Live.Tests;

/// <summary>What can go wrong. Each seed allows only some of these, so that a rare pair is not drowned by the rest.</summary>
internal enum Mishap
{
    Crash,
    Stop,
    Freeze,
    AddInstance,
    Rebalance,
    AddPartition,
    StoreOutage,
    BrokerOutage,
    ReceiverOutage,

    /// <summary>A recorder's link is down for up to a day and a half, and then it sends what it has.</summary>
    LateRecorder,

    /// <summary>One frame turns up long after those that followed it.</summary>
    LateFrame,

    /// <summary>A recorder sends again some of what it sent long ago.</summary>
    Repeat,
    MisdatedEvent,
    WrongKey,
    LocomotivesCross,
    BackdatedWindow,
    NewRelease,
    Retention,
    Damage,

    /// <summary>The files change in a way that no rule can tell.</summary>
    HarmlessEdit,
    ChangeTimeLocking,
    RenameTerritory,
    MoveSite,

    /// <summary>A site or a territory is missing from the files, as when they are half copied. It may come back.</summary>
    Removal,
}
