namespace Telemetry.Streaming.Live.Judging;

/// <summary>A source of some territories' events.</summary>
internal sealed class SourceProgress
{
    private long _caughtUpAt;

    /// <summary>The last moment at which it was known to have nothing more to give.</summary>
    public long CaughtUpAt
    {
        get => Volatile.Read(ref _caughtUpAt);
        set => Volatile.Write(ref _caughtUpAt, value);
    }

    /// <summary>Another instance will read it from where this one committed.</summary>
    public bool IsHandedOver { get; set; }
}
