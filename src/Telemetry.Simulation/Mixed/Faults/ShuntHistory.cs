using Telemetry.Simulation.Mixed.Trackage;

namespace Telemetry.Simulation.Mixed.Faults;

/// <summary>When each track last lost shunt, and the one track that is failing by degrees.</summary>
/// <param name="duration">Of the whole run.</param>
internal sealed class ShuntHistory(long duration)
{
    private const long Week = 7 * Day;

    private readonly Dictionary<Rail, long> _lastLoss = [];

    public Rail? Failing { get; private set; }

    /// <summary>How often the failing track has lost shunt so far.</summary>
    public int Failures { get; private set; }

    // Days apart in a long run, and soon enough in a short one for all three to fit.
    private long Interval => Math.Clamp(duration / 30, 20 * Minute, 2 * Day);

    /// <summary>Whether this is the failing track and its time has come. With none failing, whether it has had a clean week.</summary>
    public bool IsDueToFail(Rail rail, long now)
    {
        var since = _lastLoss.TryGetValue(rail, out var last) ? now - last : long.MaxValue;
        return Failing is null ? since > Week + Hour : rail == Failing && since > Interval;
    }

    public void Record(Rail rail, long now) => _lastLoss[rail] = now;

    public void Worsen(Rail rail) => (Failing, Failures) = (rail, Failures + 1);

    public void Mend() => (Failing, Failures) = (null, 0);
}
