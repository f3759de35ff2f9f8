namespace Telemetry.Simulation.Wayside;

/// <summary>The timer behind time and approach locking.</summary>
internal sealed class TimeElement(long markedTime)
{
    // Maintainers set a timer a little long, since only running short is unsafe.
    private const long HealthyPercent = 102;

    private long _percent = HealthyPercent;

    /// <summary>The time shown on the plans.</summary>
    public long MarkedTime => markedTime;

    public long RunningTime => markedTime * _percent / 100;

    public void RunShort(long percent) => _percent = percent;

    public void Repair() => _percent = HealthyPercent;
}
