namespace Telemetry.Streaming.Live;

/// <summary>What every part of one live service shares.</summary>
internal sealed record LiveContext(NameTable Names, TimeProvider Clock, ILogger Log, Instruments Instruments)
{
    public long Now => Clock.GetUtcNow().ToUnixTimeMilliseconds();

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

            var wait = Math.Min(longestWait.TotalMilliseconds, 125 << Math.Min(failures, 10));
            await Task.Delay(TimeSpan.FromMilliseconds(wait), Clock, cancel);
        }
    }
}
