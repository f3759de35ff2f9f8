namespace Telemetry.Streaming.Runtime;

internal static class Threads
{
    /// <summary>For work that blocks or runs long, and would starve the thread pool.</summary>
    public static Task Run(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
