namespace Telemetry.Streaming.Batch;

internal static class Runs
{
    /// <summary>Merges sorted runs. Equal items come out in the order of their runs.</summary>
    public static IEnumerable<T> Merge<T, TKey>(IEnumerable<IEnumerable<T>> runs, Func<T, TKey> key, Comparison<TKey> compare)
    {
        var order = Comparer<(TKey Key, int Run)>.Create((a, b) => compare(a.Key, b.Key) is not 0 and var first ? first : a.Run - b.Run);
        var heads = new PriorityQueue<IEnumerator<T>, (TKey Key, int Run)>(order);
        foreach (var (index, run) in runs.Select(run => run.GetEnumerator()).Index())
        {
            if (run.MoveNext()) heads.Enqueue(run, (key(run.Current), index));
        }

        while (heads.TryPeek(out var run, out var head))
        {
            yield return run.Current;
            if (run.MoveNext()) heads.DequeueEnqueue(run, (key(run.Current), head.Run));
            else heads.Dequeue().Dispose();
        }
    }
}
