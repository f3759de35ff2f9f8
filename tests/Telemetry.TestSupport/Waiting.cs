namespace Telemetry.Tests;

/// <summary>Does something instead of waiting.</summary>
internal sealed class Waiting(Action meanwhile) : TimeProvider
{
    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        meanwhile();
        return base.CreateTimer(callback, state, TimeSpan.Zero, period);
    }
}
