using Telemetry.Streaming.Runtime;
using Telemetry.Streaming.Writing;

namespace Telemetry.Streaming.Loop;

/// <summary>
/// Work that reads the store while the detection loop goes on. A job begins once all that was written before it is durable, is tried
/// until it succeeds, and hands its result back on the loop's thread.
/// </summary>
/// <param name="spawn">Starts a job off the loop's thread.</param>
internal sealed class StoreJobs(LiveContext context, StoreWriter writer, Func<Func<Task>, Task> spawn, int mostAtOnce)
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private readonly List<Job> _jobs = [];

    /// <summary>Why a job that is still to be done last failed; null if none has.</summary>
    public string? Failure { get; private set; }

    public bool IsIdle => _jobs.Count == 0;

    /// <param name="what">For the log.</param>
    /// <param name="cancel">Once it is cancelled, <paramref name="done"/> is never called.</param>
    public void Add<T>(string what, Func<Task<T>> work, Action<T> done, CancellationToken cancel, bool hurry = true)
    {
        T result = default!;
        _jobs.Add(new Job(what, writer.DurableAsync(hurry), async () => result = await work(), () => done(result), cancel));
    }

    public void Poll(WallTime now)
    {
        if (_jobs.Count == 0 && Failure is null) return;
        _jobs.RemoveAll(job => job.Cancel.IsCancellationRequested);
        foreach (var job in _jobs.FindAll(job => job.Running is { IsCompleted: true })) Collect(job, now);

        var turns = mostAtOnce - _jobs.Count(job => job.Running is not null);
        foreach (var job in _jobs.Where(job => job.IsReady(now)).Take(turns)) job.Running = spawn(job.Work);
        Failure = _jobs.Find(job => job.Failure is not null)?.Failure;
    }

    private void Collect(Job job, WallTime now)
    {
        if (job.Cancel.IsCancellationRequested) return;
        try
        {
            job.Running!.GetAwaiter().GetResult();
        }
        catch (SigtelException e)
        {
            if (++job.Failures % 10 == 1) context.Log.CannotLoad(job.What, e.Message);
            (job.Running, job.Failure, job.FailedAt) = (null, e.Message, now);
            return;
        }

        _jobs.Remove(job);
        job.Done();
    }

    private sealed record Job(string What, Task Written, Func<Task> Work, Action Done, CancellationToken Cancel)
    {
        public Task? Running { get; set; }

        public string? Failure { get; set; }

        public int Failures { get; set; }

        public WallTime FailedAt { get; set; } = WallTime.Never;

        public bool IsReady(WallTime now) => Running is null && Written.IsCompleted
            && !now.IsWithin((long)LiveContext.Backoff(Failures, LongestWait).TotalMilliseconds, FailedAt);
    }
}
