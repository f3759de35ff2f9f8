using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Streaming.Changelogs;

/// <summary>The measurements that the store has been given lately. Given what is now true, it writes just the differences.</summary>
internal sealed class MeasurementChangelog(OwnershipEpoch epoch, Action<StoredMeasurement> write)
{
    private readonly List<Judged<Measurement>> _written = [];

    // What is held here is all that was judged after this time.
    private long _wholeAfter = long.MaxValue;

    /// <summary>Takes in all that the store holds of what was judged after a time. What is already known here is at least as new.</summary>
    public void Recall(IEnumerable<Judged<Measurement>> stored, long after)
    {
        _written.InsertRange(0, stored.Where(measurement => measurement.At <= _wholeAfter));
        _wholeAfter = Math.Min(_wholeAfter, after);
    }

    /// <summary>Makes the measurements judged after a time the same as these.</summary>
    public void Publish(IReadOnlyList<Judged<Measurement>> truth, long after)
    {
        if (!AnyAfter(_written, after) && !AnyAfter(truth, after)) return;
        var (written, now) = (TakeLast(_written, after), TakeLast(truth, after));
        foreach (var gone in written.Count == 0 ? [] : written.ExceptBy(now.Select(Identity), Identity))
            write(new StoredMeasurement(gone.Verdict, epoch.NextRevision(), gone.At, Withdrawn: true));
        foreach (var added in written.Count == 0 ? now : now.Except(written))
            write(new StoredMeasurement(added.Verdict, epoch.NextRevision(), added.At));
        _written.RemoveRange(_written.Count - written.Count, written.Count);
        _written.AddRange(now);
    }

    public void ForgetThrough(long time)
    {
        _wholeAfter = time;
        _written.RemoveAll(measurement => measurement.At <= time);
    }

    private static Measurement Identity(Judged<Measurement> judged) => judged.Verdict with { Required = 0, Measured = 0 };

    private static bool AnyAfter(IReadOnlyList<Judged<Measurement>> inOrder, long after) => inOrder is [.., var last] && last.At > after;

    private static List<Judged<Measurement>> TakeLast(IReadOnlyList<Judged<Measurement>> inOrder, long after)
    {
        var first = inOrder.Count;
        while (first > 0 && inOrder[first - 1].At > after) first--;
        return [.. inOrder.Skip(first)];
    }
}
