namespace Telemetry.Model.Events;

/// <summary>One report of one point. Names are ids in a <see cref="NameTable"/>, so an event holds no reference.</summary>
internal struct Event
{
    public const long NoSeq = -1;

    public long Time;
    public long Seq;
    public Value Value;
    public int Unit;
    public int Point;

    /// <summary>The id of the territory's name; <see cref="NameTable.Empty"/> when no territory lists the unit.</summary>
    public int Territory;

    /// <summary>Lines read in one stretch share a number, which tells a repeated download from a bobbing relay.</summary>
    public ushort Delivery;

    /// <summary>Counts this point's changes under one time and seq, so that 0, 1, 0 stays three events.</summary>
    public ushort Ordinal;
}
