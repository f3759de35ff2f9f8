using Telemetry.Streaming.Runtime;

namespace Telemetry.Streaming.Loop;

/// <summary>How far the source of some territories' events has been read.</summary>
internal sealed class SourceProgress
{
    private long _caughtUpAt;

    /// <summary>The last moment at which it was known to have nothing more to give.</summary>
    public WallTime CaughtUpAt
    {
        get => new(Volatile.Read(ref _caughtUpAt));
        set => Volatile.Write(ref _caughtUpAt, value.UnixMilliseconds);
    }

    /// <summary>Another instance will read it from where this one committed.</summary>
    public bool IsHandedOver { get; set; }
}

/// <summary>Which territories an instance is to hold from now on.</summary>
/// <param name="SourceOf">For any territory's name, even one that is no more: its source, or null if it is another instance's.</param>
/// <param name="Lost">The others were taken from it, rather than handed over.</param>
internal sealed record Assignment(Railroad Railroad, Func<string, SourceProgress?> SourceOf, bool Lost = false);
