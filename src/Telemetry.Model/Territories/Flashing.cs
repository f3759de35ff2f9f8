namespace Telemetry.Model.Territories;

/// <summary>Tells from a point's changes whether it is pulsing at 30 to 90 a minute.</summary>
internal struct Flashing()
{
    // Both have a tenth to spare, for relays and time stamps that are not exact.
    private const long ShortestCycle = 600;
    public const long LongestCycle = 2200;

    // A signal must be seen at stop within settle of a train passing it, so no change is awaited for longer than this.
    private const long LongestPhase = 1600;

    private long _last = Times.Never;
    private long _beforeLast = Times.Never;

    /// <summary>It is flashing up to and including this time, unless it changes again.</summary>
    public long Until { get; private set; } = Times.Never;

    /// <summary>The point went from 0 to 1, or from 1 to 0.</summary>
    public void Changed(long time)
    {
        var (cycle, lastTimeInThisState) = (time - _beforeLast, _last - _beforeLast);
        var patience = Math.Min(lastTimeInThisState + (lastTimeInThisState / 4) + 150, LongestPhase);
        Until = cycle is >= ShortestCycle and <= LongestCycle ? time + patience : Times.Never;
        (_beforeLast, _last) = (_last, time);
    }
}
