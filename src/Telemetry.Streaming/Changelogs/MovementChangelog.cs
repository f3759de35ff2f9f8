using Telemetry.Detection.History;
using Telemetry.Storage.Tables;
using Telemetry.Streaming.Ownership;

namespace Telemetry.Streaming.Changelogs;

/// <summary>The train movements that the store has been given lately. Given what is now true, it writes just the differences.</summary>
internal sealed class MovementChangelog(OwnershipEpoch epoch, Action<StoredTrainMovement> write)
{
    private readonly Dictionary<MovementKey, Judged<TrainMovement>> _written = [];
    private readonly Dictionary<MovementKey, Judged<TrainMovement>> _latest = [];

    // Their last state has been taken back, and the one before it has yet to be found.
    private readonly HashSet<MovementKey> _takenBack = [];
    private long _lastJudgedAt = Times.Never;
    private long _settledThrough = Times.Never;

    /// <summary>Set when a row must go back to a state that the log has forgotten. Judging again after this time finds it.</summary>
    public long? StaleAfter => _takenBack.Count == 0 ? null : _takenBack.Min(key => key.Entered) - 1;

    /// <summary>Takes in what the store holds. What is already known here is at least as new.</summary>
    /// <param name="settledThrough">No rebuild is called for to find the earlier state of a stay that began by then.</param>
    public void Recall(IEnumerable<Judged<TrainMovement>> stored, long settledThrough)
    {
        _settledThrough = Math.Max(_settledThrough, settledThrough);
        foreach (var state in stored)
        {
            _written.TryAdd(MovementKey.Of(state.Verdict), state);
            _lastJudgedAt = Math.Max(_lastJudgedAt, state.At);
        }
    }

    /// <summary>Makes the rows that were judged after a time agree with the log.</summary>
    public void Publish(MovementLog truth, long after)
    {
        if (_lastJudgedAt > after) NoteRevisedAfter(after);
        if (truth.AnyAfter(after)) PublishLatest(truth.After(after));
        if (_takenBack.Count > 0) Revert(truth);
    }

    public void ForgetThrough(long time)
    {
        foreach (var (key, state) in _written)
        {
            if (state.At <= time && !_takenBack.Contains(key)) _written.Remove(key);
        }
    }

    private void NoteRevisedAfter(long time)
    {
        foreach (var (key, state) in _written)
        {
            if (state.At > time) _takenBack.Add(key);
        }
    }

    /// <summary>An entry and its exit that are judged together, as in a backlog, make one row.</summary>
    private void PublishLatest(List<Judged<TrainMovement>> states)
    {
        foreach (var state in states) _latest[MovementKey.Of(state.Verdict)] = state;
        foreach (var (key, state) in _latest) Set(key, state);
        _latest.Clear();
    }

    private void Revert(MovementLog truth)
    {
        foreach (var key in _takenBack.ToList())
        {
            var written = _written[key];
            if (truth.Latest(key) is { } earlier) Set(key, earlier);
            else if (key.Entered > truth.CompleteAfter) Set(key, written with { Verdict = written.Verdict with { Withdrawn = true } });
            else if (key.Entered <= _settledThrough) _takenBack.Remove(key);
        }
    }

    private void Set(MovementKey key, Judged<TrainMovement> state)
    {
        _takenBack.Remove(key);
        if (_written.TryGetValue(key, out var written) && written == state) return;
        _written[key] = state;
        _lastJudgedAt = Math.Max(_lastJudgedAt, state.At);
        write(new StoredTrainMovement(state.Verdict, epoch.NextRevision(), state.At));
    }
}
