using Microsoft.Extensions.Logging.Abstractions;
using Telemetry.Detection;
using Telemetry.Detection.History;

namespace Telemetry.Streaming.Runtime;

/// <summary>What every part of one live service shares.</summary>
internal sealed record LiveContext(NameTable Names, TimeProvider Clock, ILogger Log, Instruments Instruments)
{
    /// <summary>Names this build of the rules. Another may judge the same events differently, and cannot read its snapshots.</summary>
    public string Build { get; init; } = typeof(Judge).Module.ModuleVersionId.ToString("N");

    public TimelineDepth Depth { get; init; } = new();

    public WallTime WallNow => new(Now);

    public long Now => Clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>For a command that shares the service's way of judging stored events, and says what it has to say itself.</summary>
    public static LiveContext ForCommand(Instruments instruments) =>
        new(new NameTable(), TimeProvider.System, NullLogger.Instance, instruments);

    /// <summary>Tries until it works or is cancelled, waiting longer each time.</summary>
    /// <param name="failed">Told of each failure, and how many there have been.</param>
    public async Task PersistAsync(Func<Task> attempt, Action<SigtelException, int> failed, TimeSpan longestWait, CancellationToken cancel)
    {
        for (var failures = 1; ; failures++)
        {
            try
            {
                await attempt();
                return;
            }
            catch (SigtelException e) when (!cancel.IsCancellationRequested)
            {
                failed(e, failures);
            }

            await Task.Delay(Backoff(failures, longestWait), Clock, cancel);
        }
    }

    /// <summary>Changes when either the territory or the build does.</summary>
    public string FingerprintOf(Territory territory) => $"{territory.Fingerprint}-{Build}";

    public static TimeSpan Backoff(int failures, TimeSpan longest) =>
        TimeSpan.FromMilliseconds(Math.Min(longest.TotalMilliseconds, 125 << Math.Min(failures, 10)));
}
