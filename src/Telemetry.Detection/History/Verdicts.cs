using Telemetry.Detection.Findings;

namespace Telemetry.Detection.History;

/// <summary>What a judge has concluded and when, kept so that the conclusions after any recent time can be taken back.</summary>
/// <param name="start">The time of the snapshot that the judge starts from.</param>
internal sealed class Verdicts(Func<long> now, long start) : IVerdicts
{
    private readonly Dictionary<FindingKey, Story> _stories = [];
    private readonly List<Judged<Measurement>> _measurements = [];
    private bool _isIgnoring;

    /// <summary>The findings that may have changed since their reader last cleared this.</summary>
    public HashSet<FindingKey> Touched { get; } = [];

    public IEnumerable<Judged<Finding>> Findings => _stories.Values.Select(story => story.States[^1]);

    /// <summary>In the order in which they were judged.</summary>
    public IReadOnlyList<Judged<Measurement>> Measurements => _measurements;

    public MovementLog Movements { get; } = new(start);

    /// <summary>The latest state of a finding, which may be its withdrawal; null if it was never raised, as things now stand.</summary>
    public Judged<Finding>? this[FindingKey key] => _stories.GetValueOrDefault(key)?.States[^1];

    public void Changed(Finding finding)
    {
        if (_isIgnoring) return;
        if (!_stories.TryGetValue(finding.Key, out var story)) _stories[finding.Key] = story = new Story();
        story.States.Add(new Judged<Finding>(finding, now()));
        story.ClosedAt = finding.WithdrawnReason is null ? null : now();
        Touched.Add(finding.Key);
    }

    public void Final(Finding finding)
    {
        if (!_isIgnoring) _stories[finding.Key].ClosedAt = now();
    }

    public void Measured(in Measurement measurement)
    {
        if (!_isIgnoring) _measurements.Add(new Judged<Measurement>(measurement, now()));
    }

    public void Moved(in TrainMovement movement)
    {
        if (!_isIgnoring) Movements.Add(movement, now());
    }

    /// <summary>What a judge concludes while it is being brought up to a checkpoint has been concluded before.</summary>
    public void Ignoring(Action catchingUp)
    {
        _isIgnoring = true;
        catchingUp();
        _isIgnoring = false;
    }

    /// <summary>Gives a finding its last state.</summary>
    public void Close(Finding finding)
    {
        Changed(finding);
        Final(finding);
    }

    /// <summary>The finding has proved to be one that was already known under another start.</summary>
    public void Drop(FindingKey key) => _stories.Remove(key);

    public void TakeBackAfter(long time)
    {
        _measurements.RemoveAll(measurement => measurement.At > time);
        Movements.TakeBackAfter(time);
        foreach (var (key, story) in _stories)
        {
            if (story.States.RemoveAll(state => state.At > time) > 0) Touched.Add(key);
            if (story.States.Count == 0) _stories.Remove(key);
            else if (story.ClosedAt > time || story.States[^1].Verdict.WithdrawnReason is not null) story.Reopen();
        }
    }

    /// <summary>Nothing judged by this time will be taken back, so only what can still change need be remembered.</summary>
    public void ForgetThrough(long time)
    {
        _measurements.RemoveAll(measurement => measurement.At <= time);
        Movements.ForgetThrough(time);
        foreach (var (key, story) in _stories)
        {
            if (story.ClosedAt <= time && !Touched.Contains(key)) _stories.Remove(key);
            else story.States.RemoveRange(0, Math.Max(0, story.States.FindLastIndex(state => state.At <= time)));
        }
    }

    private sealed class Story
    {
        public List<Judged<Finding>> States { get; } = [];

        /// <summary>When it became final, or was withdrawn.</summary>
        public long? ClosedAt { get; set; }

        public void Reopen() => ClosedAt = States[^1].Verdict.WithdrawnReason is null ? null : States[^1].At;
    }
}
